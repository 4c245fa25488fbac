package sepl.document;

/** A mathematical symbol with its three spellings. Those of formulas read back in ASCII and in Unicode. */
public enum Symbol implements Glyph {
    POINTS_TO("|->", "↦", "\\mapsto"),
    HAS_CELL("~>", "↪", "\\hookrightarrow"),
    STAR("*", "∗", "\\ast"),
    WAND("-*", "−∗", "\\mathrel{{-}\\!{\\ast}}"),
    AND("&&", "∧", "\\land"),
    OR("||", "∨", "\\lor"),
    NOT("!", "¬", "\\lnot"),
    IMPLIES("=>", "⇒", "\\Rightarrow"),
    IFF("<=>", "⇔", "\\Leftrightarrow"),
    EXISTS("exists ", "∃", "\\exists"),
    FORALL("forall ", "∀", "\\forall"),
    MU("mu ", "μ", "\\mu"),
    NU("nu ", "ν", "\\nu"),
    SATISFIES("|=", "⊨", "\\models"),
    GETS("<-", "←", "\\leftarrow"),
    TO("->", "→", "\\rightarrow"),
    NOT_IN("notin", "∉", "\\notin"),
    DISJOINT("!!", "!!", "\\mathrel{!!}"),
    BAR("|", "|", "|"),
    ENTAILS("|-", "⊢", "\\vdash"),
    DEFINED_AS("is", "≡", "\\equiv"),
    EQUAL("=", "=", "="),
    UNEQUAL("!=", "≠", "\\neq"),
    LESS("<", "<", "<"),
    AT_MOST("<=", "≤", "\\leq"),
    GREATER(">", ">", ">"),
    AT_LEAST(">=", "≥", "\\geq"),
    PLUS("+", "+", "+"),
    MINUS("-", "-", "-"),
    TIMES("*", "*", "\\times"),
    SLASH("/", "/", "/"),
    REMAINDER("%", "%", "\\bmod"),
    BECOMES(":=", ":=", "\\mathrel{:=}"),
    WILDCARD("_", "_", "\\_"),
    COMMA(",", ",", ","),
    DOT(".", ".", "."),
    COLON(":", ":", "{:}"),
    SEMICOLON(";", ";", ";"),
    ELLIPSIS("...", "…", "\\ldots"),
    OPEN_PAREN("(", "(", "("),
    CLOSE_PAREN(")", ")", ")"),
    OPEN_BRACKET("[", "[", "["),
    CLOSE_BRACKET("]", "]", "]"),
    OPEN_BRACE("{", "{", "\\{"),
    CLOSE_BRACE("}", "}", "\\}");

    private final String ascii;
    private final String unicode;
    private final String latex;

    Symbol(String ascii, String unicode, String latex) {
        this.ascii = ascii;
        this.unicode = unicode;
        this.latex = latex;
    }

    public String ascii() {
        return ascii;
    }

    public String unicode() {
        return unicode;
    }

    public String latex() {
        return latex;
    }
}
