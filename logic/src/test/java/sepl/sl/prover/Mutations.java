package sepl.sl.prover;

import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;

/** Makes the small slips that turn a true claim into a false one. */
final class Mutations {
    private static final Pattern TOKEN = Pattern.compile("\\b(nil|[a-z]|[0-9])\\b(?![.(])|!=|<=");

    private Mutations() {}

    /** One variable, constant or comparison of the text is changed, where the text is not a binder's. */
    static String of(String text, Random random) {
        List<java.util.regex.MatchResult> places = TOKEN.matcher(text)
                .results()
                .filter(place -> !text.substring(0, place.start()).matches("(?s).*(exists [a-z, ]*|[a-z]\\.)"))
                .toList();
        java.util.regex.MatchResult place = places.get(random.nextInt(places.size()));
        String old = place.group();
        String other = places.get(random.nextInt(places.size())).group();
        String changed = switch (old) {
            case "!=" -> "=";
            case "<=" -> "<";
            default ->
                Character.isDigit(old.charAt(0))
                        ? Integer.toString(random.nextInt(3))
                        : other.endsWith("=") ? "nil" : other;
        };
        String rest = text.substring(place.end());
        boolean dropsTest = rest.matches("(?s) != [a-z]+ && .*") && random.nextBoolean();
        return text.substring(0, place.start()) + (dropsTest ? rest.substring(rest.indexOf("&&") + 2) : changed + rest);
    }
}
