package sepl.ufrl.syntax;

/** One item of an effect (Fig. 15). It counts only where its guard holds, which is how conditional effects are kept. */
public record Effect(Kind kind, Term subject, boolean isVariable, Term guard) {
    /** The word before it. */
    public enum Kind {
        READS,
        MODIFIES,
        FRESH
    }

    /** On a variable, which may be {@code alloc}. */
    public static Effect variable(Kind kind, Term variable) {
        return new Effect(kind, variable, true, Terms.TRUE);
    }

    public static Effect region(Kind kind, Term region) {
        return new Effect(kind, region, false, Terms.TRUE);
    }

    public Effect when(Term condition) {
        return new Effect(kind, subject, isVariable, Terms.and(condition, guard));
    }

    /** The locations that it covers. */
    public Term locations() {
        return isVariable ? Terms.EMPTY : Terms.choose(guard, subject, Terms.EMPTY);
    }
}
