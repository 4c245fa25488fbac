package sepl.sl.prover;

import sepl.document.Derivation;

/** A proof that has been found. Writing it out takes more proving, so that is done only for a reader who asks. */
public interface Argument {
    Derivation written();
}
