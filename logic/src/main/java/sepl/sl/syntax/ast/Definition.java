package sepl.sl.syntax.ast;

/** Something that a statement has named. */
public interface Definition {
    String name();

    /** The word for what it is, such as "predicate". */
    String sort();
}
