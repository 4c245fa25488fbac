package sepl.sl.model;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import sepl.document.Block;
import sepl.document.Block.Display;
import sepl.document.Glyph.Layout;
import sepl.document.Glyph.Role;
import sepl.document.Notation;
import sepl.document.Symbol;
import sepl.sl.model.Value.Atom;
import sepl.sl.model.Value.Large;
import sepl.sl.model.Value.Location;
import sepl.sl.model.Value.Simple;
import sepl.sl.model.Value.Small;
import sepl.text.Limits;
import sepl.text.Spelling;

/** Writes a model as a literal that reads back, and its values. */
public final class ModelPrinter {
    private final Model model;
    private final ValueText valueText = new ValueText();

    public ModelPrinter(Model model) {
        this.model = model;
    }

    public String text(Value value) {
        return value.accept(valueText);
    }

    private final class ValueText implements Value.Visitor<String> {
        @Override
        public String visitSimple(Simple simple) {
            return simple.name().toLowerCase(Locale.ROOT);
        }

        @Override
        public String visitSmall(Small small) {
            return Long.toString(small.value());
        }

        @Override
        public String visitLarge(Large large) {
            return large.value().toString();
        }

        @Override
        public String visitAtom(Atom atom) {
            return "'" + atom.name();
        }

        @Override
        public String visitLocation(Location location) {
            return locationName(location.id());
        }
    }

    /** A dangling location that is named like a variable would read back as that variable's value. */
    private String locationName(int location) {
        String name = model.name(location);
        if (model.cell(location) == null && model.stack().containsKey(name)) {
            do {
                name += "'";
            } while (model.stack().containsKey(name + location) || model.locationNamed(name + location) >= 0);
            return name + location;
        }
        return name;
    }

    public Notation value(Value value) {
        return Notation.word(value instanceof Location ? Role.LOCATION : Role.CONSTANT, text(value));
    }

    public Notation location(int location) {
        return value(new Location(location));
    }

    /** {@code (3, l2)}. */
    private Notation contents(Value[] cell) {
        Notation.Builder out = new Notation.Builder().add(Symbol.OPEN_PAREN);
        out.commas(Arrays.asList(cell), Layout.SPACE, field -> out.add(value(field)));
        return out.add(Symbol.CLOSE_PAREN).build();
    }

    /** The whole literal, on one line. */
    public String whole() {
        StringBuilder text = new StringBuilder("stack {");
        String comma = "";
        for (Map.Entry<String, Value> entry : model.stack().entrySet()) {
            text.append(comma).append(entry.getKey()).append(": ").append(text(entry.getValue()));
            comma = ", ";
        }
        text.append("} heap {");
        comma = "";
        for (int location = 0; location < model.locations(); location++) {
            Value[] cell = model.cell(location);
            if (cell != null) {
                text.append(comma).append(model.name(location)).append(": ").append(contents(cell));
                comma = ", ";
            }
        }
        return text.append('}').toString();
    }

    /** The literal with its first cells, and a count of any others. */
    public List<Block> blocks() {
        Block literal = new Display(literal());
        int more = model.size() - Limits.SHOWN;
        return more > 0 ? List.of(literal, Block.say("and ", Spelling.count(more, "more cell"))) : List.of(literal);
    }

    public Notation literal() {
        List<Integer> shown = new ArrayList<>();
        for (int location = 0; location < model.locations() && shown.size() < Limits.SHOWN; location++) {
            if (model.cell(location) != null) {
                shown.add(location);
            }
        }
        Notation.Builder out = new Notation.Builder().add(Layout.OPEN);
        open(out, "stack")
                .commas(
                        List.copyOf(model.stack().entrySet()),
                        Layout.WRAP,
                        entry -> out.word(Role.VARIABLE, entry.getKey())
                                .add(Symbol.COLON, Layout.SPACE)
                                .add(value(entry.getValue())));
        out.add(Layout.OUTDENT, Symbol.CLOSE_BRACE, Layout.CLOSE, Layout.INDENT, Layout.BREAK);
        open(out, "heap")
                .commas(
                        shown,
                        Layout.WRAP,
                        location -> out.add(location(location))
                                .add(Symbol.COLON, Layout.SPACE)
                                .add(contents(requireNonNull(model.cell(location)))));
        if (model.size() > shown.size()) {
            out.add(Symbol.COMMA, Layout.WRAP, Symbol.ELLIPSIS);
        }
        return out.add(Layout.OUTDENT, Symbol.CLOSE_BRACE, Layout.CLOSE, Layout.OUTDENT, Layout.CLOSE)
                .build();
    }

    private static Notation.Builder open(Notation.Builder out, String part) {
        return out.add(Layout.OPEN).keyword(part).add(Layout.SPACE, Symbol.OPEN_BRACE, Layout.INDENT);
    }
}
