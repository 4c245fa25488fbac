package sepl.sl.syntax.ast;

import java.util.Locale;

/** The two predicate transformers. */
public enum Transformer {
    WLP,
    SP;

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
