package sepl.text;

/** The classes of token that every language here has. */
public enum TokenKind {
    NAME,
    NUMBER,
    /** A quote and a name, such as {@code 'red}. */
    ATOM,
    STRING,
    /** An operator, a bracket or a reserved word, in any of its spellings. */
    SYMBOL,
    /** The text of another language, with the braces around it. */
    BLOCK,
    /** A block whose closing brace is missing. */
    OPEN_BLOCK,
    /** Something that is no token. The parser reports it when it gets there. */
    BAD,
    END
}
