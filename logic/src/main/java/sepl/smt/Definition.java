package sepl.smt;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What a model makes of a symbol. A constant has no parameters. */
public record Definition(List<Expr> parameters, Expr body) {
    /** The body, with these in place of the parameters. */
    public Expr at(List<Expr> arguments) {
        Map<String, Expr> values = new HashMap<>();
        for (int i = 0; i < parameters.size(); i++) {
            values.put(parameters.get(i).head(), arguments.get(i));
        }
        return body.replacing(values);
    }
}
