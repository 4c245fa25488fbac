package sepl.block;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.text.TokenKind;

/** The options of a block, such as {@code k = 2, nulls}. */
public final class Options {
    public static final Options NONE = new Options(Map.of());

    private record Given(Span name, @Nullable Span value) {}

    private final Map<String, Given> given;

    private Options(Map<String, Given> given) {
        this.given = given;
    }

    /** Reads options with commas between them, up to the cursor's end. */
    public static Options read(Cursor in) {
        Map<String, Given> given = new LinkedHashMap<>();
        while (!in.atEnd()) {
            Span place = in.span();
            String name = in.name("an option").toLowerCase(Locale.ROOT);
            Span value = null;
            if (in.accept("=")) {
                if (in.kind() != TokenKind.NUMBER) {
                    throw in.expected("a number", null);
                }
                value = in.span();
                in.skip();
            }
            given.put(name, new Given(place, value));
            if (!in.atEnd()) {
                in.expect(",", null);
            }
        }
        return new Options(given);
    }

    /** Refuses any option but these. */
    public void allow(String... names) {
        List<String> known = List.of(names);
        given.forEach((name, option) -> {
            if (!known.contains(name)) {
                String close = Spelling.didYouMean(name, known);
                String all = known.isEmpty() ? "this logic has none" : "write " + Spelling.list(known, "or");
                throw new Refusal("there is no option `" + name + "`", option.name, close == null ? all : close);
            }
        });
    }

    public boolean has(String name) {
        Given option = given.get(name);
        if (option != null && option.value != null) {
            throw new Refusal("`" + name + "` takes no value", option.value, "write `" + name + "` by itself");
        }
        return option != null;
    }

    /** The value of an option that is a number from 0 to {@code most}. */
    public int number(String name, int usual, int most) {
        Given option = given.get(name);
        if (option == null) {
            return usual;
        }
        String digits = option.value == null ? "" : option.value.text();
        if (!digits.matches("[0-9]{1,18}") || Long.parseLong(digits) > most) {
            throw new Refusal(
                    "`" + name + "` is a number from 0 to " + most,
                    option.value == null ? option.name : option.value,
                    "write `" + name + " = " + usual + "`");
        }
        return Integer.parseInt(digits);
    }
}
