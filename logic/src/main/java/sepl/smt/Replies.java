package sepl.smt;

import java.util.ArrayList;
import java.util.List;

/** Reads the expressions that the solver prints. */
final class Replies {
    private final String text;
    private int at;

    private Replies(String text) {
        this.text = text;
    }

    static Expr read(String text) {
        return new Replies(text).expression();
    }

    private Expr expression() {
        skipSpaces();
        if (text.charAt(at) != '(') {
            int start = at;
            while (at < text.length() && text.charAt(at) > ' ' && text.charAt(at) != '(' && text.charAt(at) != ')') {
                at++;
            }
            return Expr.symbol(text.substring(start, at));
        }
        at++;
        List<Expr> items = new ArrayList<>();
        for (skipSpaces(); text.charAt(at) != ')'; skipSpaces()) {
            items.add(expression());
        }
        at++;
        return items.size() > 1 && items.get(0).arguments().isEmpty()
                ? new Expr(items.get(0).head(), items.subList(1, items.size()))
                : Expr.list(items);
    }

    private void skipSpaces() {
        while (text.charAt(at) <= ' ') {
            at++;
        }
    }
}
