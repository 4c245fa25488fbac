package sepl.workspace.definitions;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.block.Timeouts;
import sepl.budget.Budget;
import sepl.document.Block;
import sepl.document.Block.Table;
import sepl.document.Prose;
import sepl.render.TextStyle;
import sepl.sl.model.Stacks;
import sepl.sl.shape.domain.NumericDomain;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;

/** What {@code :set} can change. */
public final class Settings {
    public static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(10);

    /** Z3 takes about half of this before it is asked anything. */
    private static final int LEAST_MEGABYTES = 32;

    /** The settings that are a choice of words. The first word is the default. */
    public enum Choice {
        SYMBOLS("how formulas are written in text", "auto", "unicode", "ascii"),
        STACKS("whether judgements give every variable a value", "total", "partial"),
        NUMBERS("what shape graphs know of integers", "differences", "intervals"),
        PICTURES("how pictures are shown", "auto", "text", "svg", "dot", "off");

        final String spelling = name().toLowerCase(Locale.ROOT);
        final String purpose;
        private final String words;

        Choice(String purpose, String... words) {
            this.purpose = purpose;
            this.words = String.join(" ", words);
        }

        public List<String> words() {
            return List.of(words.split(" "));
        }
    }

    public Duration timeout = DEFAULT_TIMEOUT;
    public int solverMegabytes = Budget.DEFAULT_SOLVER_MEGABYTES;

    /** The settings that a statement has changed, with their values as they were written. */
    private final Map<String, String> changed = new LinkedHashMap<>();

    public static List<String> names() {
        List<String> names = new ArrayList<>(List.of("timeout", "memory"));
        Arrays.stream(Choice.values()).forEach(choice -> names.add(choice.spelling));
        return names;
    }

    public static @Nullable Choice choice(String name) {
        return Arrays.stream(Choice.values())
                .filter(choice -> choice.spelling.equals(name))
                .findFirst()
                .orElse(null);
    }

    private String get(Choice choice) {
        return changed.getOrDefault(choice.spelling, choice.words().get(0));
    }

    public Stacks stacks() {
        return Stacks.valueOf(constant(Choice.STACKS));
    }

    public NumericDomain numbers() {
        return NumericDomain.valueOf(constant(Choice.NUMBERS));
    }

    private String constant(Choice choice) {
        return get(choice).toUpperCase(Locale.ROOT);
    }

    /** The style that suits a device, as these settings change it. */
    public TextStyle style(TextStyle device) {
        String symbols = get(Choice.SYMBOLS);
        TextStyle.Pictures pictures = TextStyle.Pictures.valueOf(constant(Choice.PICTURES));
        return new TextStyle(
                symbols.equals("auto") ? device.unicode() : symbols.equals("unicode"),
                device.colour(),
                device.width(),
                pictures);
    }

    Map<String, String> changed() {
        return changed;
    }

    public void set(Span name, @Nullable Span value) {
        String setting = name.text().toLowerCase(Locale.ROOT);
        Choice choice = choice(setting);
        if (!names().contains(setting)) {
            String close = Spelling.didYouMean(setting, names());
            throw new Refusal(
                    "there is no setting `" + name.text() + "`",
                    name,
                    close == null ? "the settings are " + Spelling.list(names(), "and") : close);
        }
        String written = value == null ? "" : value.text().toLowerCase(Locale.ROOT);
        Span place = value == null ? name : value;
        if (setting.equals("memory")) {
            if (!written.matches("[0-9]{1,9}") || Integer.parseInt(written) < LEAST_MEGABYTES) {
                throw new Refusal(
                        "the solver's memory is a whole number of megabytes, at least " + LEAST_MEGABYTES,
                        place,
                        "write `:set memory 2048`");
            }
            solverMegabytes = Integer.parseInt(written);
        } else if (choice == null) {
            if (!written.matches("[0-9]{1,9}(\\.[0-9]{1,3})?") || new BigDecimal(written).signum() == 0) {
                throw new Refusal("the timeout is a number of seconds above zero", place, "write `:set timeout 30`");
            }
            timeout =
                    Duration.ofMillis(new BigDecimal(written).movePointRight(3).longValue());
        } else if (!choice.words().contains(written)) {
            throw new Refusal(
                    "`" + setting + "` is " + Spelling.list(choice.words(), "or"),
                    place,
                    Spelling.didYouMean(written, choice.words()));
        }
        changed.put(setting, written);
    }

    public Block table() {
        List<List<Prose>> rows = new ArrayList<>();
        rows.add(List.of(
                Prose.of("timeout"),
                Prose.of(Timeouts.seconds(timeout)),
                Prose.of("the seconds that a statement may take")));
        rows.add(List.of(
                Prose.of("memory"),
                Prose.of(Integer.toString(solverMegabytes)),
                Prose.of("the megabytes that the solver Z3 may take")));
        for (Choice choice : Choice.values()) {
            rows.add(List.of(
                    Prose.of(choice.spelling),
                    Prose.of(get(choice)),
                    Prose.of(choice.purpose, ": ", Spelling.list(choice.words(), "or"))));
        }
        return new Table(List.of(), rows);
    }
}
