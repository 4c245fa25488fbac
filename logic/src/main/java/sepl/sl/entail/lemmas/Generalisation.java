package sepl.sl.entail.lemmas;

import org.jspecify.annotations.Nullable;
import sepl.sl.heap.Instance;
import sepl.sl.heap.PureFact;
import sepl.sl.heap.Sequent;

/**
 * A claim from which a goal follows, and which may be easier to prove by induction on one of its instances.
 *
 * @param least for an induction that counts down, the fact that picks out its last case
 */
public record Generalisation(
        Sequent claim, Instance instance, @Nullable PureFact least) {}
