package sepl.restrict.c;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import sepl.restrict.syntax.Syntax;
import sepl.text.Cursor;
import sepl.text.Lexicon;
import sepl.text.TokenKind;

/** The symbols and words of C. The words are names to the lexer, since C tells capitals from small letters. */
public final class CSyntax {
    public static final Lexicon LEXICON = new Lexicon(
            Stream.concat(
                            Stream.of("( ) [ ] { } ; , . ? : = == != < <= > >= + - / % ++ -- += -= *= /= %= & && || !"
                                    .split(" ")),
                            Stream.of("* ∗", "-> →", "... … " + Syntax.PROGRAM_POINTS))
                    .toList(),
            List.of("//", "#", "/* */"));

    static final Set<String> INTEGERS =
            Set.of("int", "char", "short", "long", "signed", "unsigned", "float", "double", "bool", "size_t");
    static final Set<String> QUALIFIERS =
            Set.of("const", "volatile", "static", "extern", "inline", "register", "typedef");
    static final Set<String> RESTRICT = Set.of("restrict", "__restrict", "__restrict__");
    static final Set<String> STATEMENTS = Set.of("if", "else", "while", "do", "for", "return", "break", "continue");
    static final Set<String> LEFT_OUT = Set.of("switch", "case", "goto", "union", "enum");

    // A program that gives one of these names a meaning of its own keeps it.
    static final Set<String> LOCK_TYPES =
            Set.of("lock", "lock_t", "spinlock", "spinlock_t", "mutex", "mutex_t", "pthread_mutex_t");
    static final Set<String> LOCKS = Set.of("lock", "spin_lock", "mutex_lock", "pthread_mutex_lock");
    static final Set<String> UNLOCKS = Set.of("unlock", "spin_unlock", "mutex_unlock", "pthread_mutex_unlock");

    private CSyntax() {}

    /**
     * Whether a text is in C, by its tokens in the other notation. A program in that one has no braces, and cannot start with a
     * name unless it is a built-in one.
     */
    public static boolean isC(Cursor in) {
        if (in.at("{") || startsType(word(in)) || startsParameters(in)) {
            return true;
        }
        String last = in.atEnd() ? "" : in.symbol(in.remaining() - 1);
        if (in.kind() != TokenKind.NAME) {
            return last.equals("}") && (in.at("*") || in.at("if") || in.at("..."));
        }
        if (!last.equals(";") && !last.equals("}")) {
            return LOCK_TYPES.contains(word(in)) && in.symbol(2).equals("restrict");
        }
        for (int i = 0; i < in.remaining(); i++) {
            if (in.symbol(i).equals(":=") || (in.atWord(i, "done") && in.atWord("while") && last.equals(";"))) {
                return false;
            }
        }
        return !in.symbol(1).equals("ref") && !in.symbol(2).equals("ref");
    }

    /** As in {@code f(int *p)}, which declares a function without the type of its result. */
    static boolean startsParameters(Cursor in) {
        return in.kind() == TokenKind.NAME
                && in.symbol(1).equals("(")
                && in.kind(2) == TokenKind.NAME
                && startsType(in.tokens().text(in.position() + 2));
    }

    static boolean startsType(String word) {
        return INTEGERS.contains(word) || QUALIFIERS.contains(word) || word.equals("void") || word.equals("struct");
    }

    static boolean isKeyword(String word) {
        return startsType(word) || RESTRICT.contains(word) || STATEMENTS.contains(word) || LEFT_OUT.contains(word);
    }

    /** The word that the cursor stands on, or nothing. */
    static String word(Cursor in) {
        return in.kind() == TokenKind.NAME ? in.text() : "";
    }

    static boolean accept(Cursor in, String word) {
        boolean found = word(in).equals(word);
        if (found) {
            in.skip();
        }
        return found;
    }
}
