package sepl.sl.smtlib;

import java.util.ArrayList;
import java.util.List;
import sepl.text.Lexer;
import sepl.text.Lexicon;
import sepl.text.Limits;
import sepl.text.Refusal;
import sepl.text.Source;
import sepl.text.Span;

/** An S-expression, with its place. An atom has text, and a list has none. */
record Expression(String text, List<Expression> items, Span place) {
    /** Reads the next one at each call. */
    static final class Reader {
        private final Source source;
        private final String all;
        private int at;

        Reader(Source source) {
            this.source = source;
            this.all = source.text();
        }

        boolean hasNext() {
            while (at < all.length() && (Lexer.isBlank(all.charAt(at)) || all.charAt(at) == ';')) {
                at = all.charAt(at) == ';' ? source.endOfLine(at) : at + 1;
            }
            return at < all.length();
        }

        /** Whether the script has this word, outside its comments and strings. */
        static boolean finds(String word, Source source) {
            Reader reader = new Reader(source);
            try {
                while (reader.hasNext()) {
                    char first = reader.all.charAt(reader.at++);
                    if (first != '('
                            && first != ')'
                            && reader.atom(reader.at - 1, first).text.equals(word)) {
                        return true;
                    }
                }
                return false;
            } catch (Refusal unclosed) {
                // The script ends here, and says so when it is run.
                return false;
            }
        }

        Expression next(int depth) {
            int start = at;
            char first = all.charAt(at++);
            if (first == ')' || depth > Limits.NESTING) {
                throw new Refusal(
                        first == ')' ? "this `)` closes nothing" : "this is nested past the limit of 10,000 levels",
                        source.span(start, at),
                        null);
            }
            if (first != '(') {
                return atom(start, first);
            }
            List<Expression> items = new ArrayList<>();
            while (hasNext() && all.charAt(at) != ')') {
                items.add(next(depth + 1));
            }
            if (at++ >= all.length()) {
                throw new Refusal("this `(` is never closed", source.span(start, start + 1), "add the `)`");
            }
            return new Expression("", items, source.span(start, at));
        }

        private Expression atom(int start, char first) {
            if (first == '|' || first == '"') {
                at = all.indexOf(first, at) + 1;
                if (at == 0) {
                    throw new Refusal("this `" + first + "` is never closed", source.span(start, start + 1), null);
                }
                return new Expression(
                        first == '|' && at - start > 2 ? all.substring(start + 1, at - 1) : all.substring(start, at),
                        List.of(),
                        source.span(start, at));
            }
            while (at < all.length() && !Lexer.isBlank(all.charAt(at)) && "();|\"".indexOf(all.charAt(at)) < 0) {
                at++;
            }
            String written = Lexicon.plain(first) + all.substring(start + 1, at);
            return new Expression(written, List.of(), source.span(start, at));
        }
    }

    /** Its text, or that of its first item. */
    String head() {
        return items.isEmpty() ? text : items.get(0).text;
    }

    List<Expression> arguments() {
        return items.isEmpty() ? items : items.subList(1, items.size());
    }

    Expression item(int index) {
        if (index >= items.size()) {
            throw refuse("this is missing a part");
        }
        return items.get(index);
    }

    /** Refuses any arguments past this many. */
    Expression atMost(int count) {
        if (arguments().size() > count) {
            throw item(count + 1).refuse("`" + head() + "` does not take this many arguments");
        }
        return this;
    }

    String name() {
        if (text.isEmpty()) {
            throw refuse("expected a name here");
        }
        return text;
    }

    Refusal refuse(String message) {
        return new Refusal(message, place, null);
    }
}
