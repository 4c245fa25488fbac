package sepl.ufrl.syntax;

/** A variable. Each declaration makes a new one, so two can have the same name. */
public final class Var implements Term {
    /** What may be done with a variable. */
    public enum Role {
        /** Read-only, as is {@code this}. */
        PARAMETER,
        LOCAL,
        /** Bound by a quantifier or by {@code ?}; only specifications see it. */
        LOGICAL,
        /** Made by sepl, to hold a value for a moment. */
        TEMPORARY
    }

    private final String name;
    private final Type type;
    private final Role role;

    public Var(String name, Type type, Role role) {
        this.name = name;
        this.type = type;
        this.role = role;
    }

    public String name() {
        return name;
    }

    @Override
    public Type type() {
        return type;
    }

    /** Whether it is written {@code _}. */
    public boolean isAnonymous() {
        return name.equals("_");
    }

    public Role role() {
        return role;
    }

    @Override
    public String toString() {
        return name;
    }
}
