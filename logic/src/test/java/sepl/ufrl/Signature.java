package sepl.ufrl;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * How a generated routine is declared and called.
 *
 * @param parameters in order; {@code this} comes first in a member of the class {@code C}
 * @param result null for a lemma, or a method without one
 */
record Signature(Kind kind, String name, Map<String, Sort> parameters, Sort result) {
    /** An observer is a method that specifications may call. */
    enum Kind {
        FUNCTION,
        PREDICATE,
        OBSERVER,
        METHOD,
        LEMMA
    }

    boolean isMember() {
        return parameters.containsKey("this");
    }

    Signature named(String other) {
        return new Signature(kind, other, parameters, result);
    }

    String header() {
        return switch (kind) {
                    case FUNCTION -> "function ";
                    case PREDICATE -> "predicate ";
                    case LEMMA -> "lemma ";
                    case OBSERVER, METHOD -> "method ";
                }
                + name
                + parameters.entrySet().stream()
                        .skip(isMember() ? 1 : 0)
                        .map(parameter -> parameter.getKey() + ": " + parameter.getValue())
                        .collect(Collectors.joining(", ", "(", ")"))
                + (result == null || kind == Kind.PREDICATE ? "" : ": " + result);
    }

    String call(List<String> arguments) {
        return (isMember() ? arguments.get(0) + "." : "") + name + "("
                + String.join(", ", arguments.subList(isMember() ? 1 : 0, arguments.size())) + ")";
    }
}
