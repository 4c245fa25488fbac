package sepl.smt;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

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

    /** The items of a list, of which the first may be a symbol. */
    static List<Expr> items(String text) {
        Expr list = read(text);
        List<Expr> items = new ArrayList<>(list.arguments());
        if (!list.head().isEmpty()) {
            items.add(0, Expr.symbol(list.head()));
        }
        return items;
    }

    /** Reads a model as Z3 prints one, a {@code define-fun} for each symbol. */
    static Map<String, Definition> model(String text) {
        Map<String, Definition> model = new HashMap<>();
        for (Expr entry : items(text)) {
            if (entry.head().equals("define-fun")) {
                List<Expr> parts = entry.arguments();
                List<Expr> parameters = parts.get(1).arguments().stream()
                        .map(parameter -> Expr.symbol(parameter.head()))
                        .toList();
                model.put(parts.get(0).head(), new Definition(parameters, plain(parts.get(3), Map.of())));
            }
        }
        return model;
    }

    /** Without {@code let} and without annotations. */
    private static Expr plain(Expr expr, Map<String, Expr> bound) {
        List<Expr> parts = expr.arguments();
        if (parts.isEmpty()) {
            return bound.getOrDefault(expr.head(), expr);
        }
        if (expr.head().equals("!")) {
            return plain(parts.get(0), bound);
        }
        if (!expr.head().equals("let")) {
            return new Expr(
                    expr.head(), parts.stream().map(part -> plain(part, bound)).toList());
        }
        Map<String, Expr> inner = new HashMap<>(bound);
        for (Expr binding : parts.get(0).arguments()) {
            inner.put(binding.head(), plain(binding.arguments().get(0), bound));
        }
        return plain(parts.get(1), inner);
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
