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
    CLOSE_BRACE("}", "}", "\\}"),
    OPEN_ANGLE("<", "⟨", "\\langle"),
    CLOSE_ANGLE(">", "⟩", "\\rangle"),
    TOP("true", "⊤", "\\top"),
    BOTTOM("false", "⊥", "\\bot"),
    /** The value that a refinement type speaks of. */
    VALUE("nu", "ν", "\\nu"),
    CONTEXT("ctx", "λ", "\\lambda"),
    LABEL("l", "ℓ", "\\ell"),
    PREFIX_OF("starts", "⪯", "\\preceq"),
    SUPERSCRIPT_ZERO("^0", "⁰", "^{0}"),
    SUPERSCRIPT_HALF("^0.5", "⁰·⁵", "^{0.5}"),
    SUPERSCRIPT_ONE("^1", "¹", "^{1}");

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
