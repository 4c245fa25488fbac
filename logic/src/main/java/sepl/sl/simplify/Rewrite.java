package sepl.sl.simplify;

/** The rewrites of the simplifier. Each keeps a formula's meaning on every state, partial stacks included. */
public enum Rewrite {
    SUBSTITUTE("substitute"),
    FOLD("fold constants"),
    ARITHMETIC("collect terms"),
    TRUTH_VALUE("read off a test"),
    KNOWN("drop what is already known"),
    CONTRADICTION("contradiction"),
    ONE_POINT("one-point rule"),
    UNUSED("drop an unused variable"),
    WILDCARD("name no value"),
    WITNESS("a witness always exists"),
    CANCEL("cancel a cell against its wand"),
    REMOVE("remove a cell"),
    NEW_LOCATION("any new location will do"),
    SAME_CELL("match cells"),
    NO_CELL("an exact heap has no other cells"),
    UNFOLD("unfold a predicate"),
    DISTRIBUTE("split into cases"),
    MERGE("merge cases"),
    NEGATE("push a negation in"),
    FIXPOINT("solve a trivial fixpoint");

    private final String title;

    Rewrite(String title) {
        this.title = title;
    }

    /** The name that a step shows. */
    public String title() {
        return title;
    }
}
