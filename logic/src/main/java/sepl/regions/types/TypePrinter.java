package sepl.regions.types;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.document.Glyph.Layout;
import sepl.document.Glyph.Role;
import sepl.document.Notation;
import sepl.document.Symbol;
import sepl.regions.syntax.Fields;

/** Writes types and effects. Regions are numbered as they are first shown, and each is spelled out once in a line. */
public final class TypePrinter {
    private static final int MOST_FIELDS = 10;
    private static final int MOST_REGIONS = 8;

    private final Map<Region, Integer> numbers = new HashMap<>();

    String name(Region region) {
        return "r" + number(region);
    }

    private int number(Region region) {
        return numbers.computeIfAbsent(region.find(), key -> numbers.size() + 1);
    }

    /** A region by its name alone. */
    Notation brief(Type type) {
        return type instanceof Region region
                ? Notation.word(Role.LOCATION, name(region))
                : Notation.word(Role.NAME, ((Type.Scalar) type).name().toLowerCase(Locale.ROOT));
    }

    /** An array's or an abstract type without its region, as in {@code [int]} and {@code stack(int)}. */
    @Nullable
    Notation closed(Region region) {
        Notation.Builder out = new Notation.Builder();
        if (region.isArray()) {
            return out.add(Symbol.OPEN_BRACKET)
                    .add(brief(region.field(Fields.ELEMENTS)))
                    .add(Symbol.CLOSE_BRACKET)
                    .build();
        }
        String name = region.abstractType();
        if (name == null) {
            return null;
        }
        List<Type> arguments = new ArrayList<>();
        while (region.fields().containsKey(Fields.argument(arguments.size()))) {
            arguments.add(region.field(Fields.argument(arguments.size())));
        }
        out.word(Role.NAME, name);
        if (!arguments.isEmpty()) {
            out.add(Symbol.OPEN_PAREN).commas(arguments, Layout.SPACE, each -> out.add(brief(each)));
            out.add(Symbol.CLOSE_PAREN);
        }
        return out.build();
    }

    public Notation type(Type type) {
        return new Line().type(type).out.build();
    }

    /** As in {@code (r1{v: int}, int) -> unit}. */
    public Notation signature(Signature signature) {
        Line line = new Line();
        line.out.add(Symbol.OPEN_PAREN).commas(signature.parameters, Layout.SPACE, line::type);
        line.out.add(Symbol.CLOSE_PAREN).infix(Symbol.TO);
        return line.type(signature.result()).out.build();
    }

    public Notation effect(Effect effect) {
        if (effect.isPure()) {
            return Notation.word(Role.NAME, "pure");
        }
        Notation.Builder out = new Notation.Builder();
        regions("writes", effect.writes(), out);
        out.add(effect.writes().isEmpty() || effect.resets().isEmpty() ? Notation.of() : Notation.of(Layout.SPACE));
        regions("resets", effect.resets(), out);
        return out.build();
    }

    private void regions(String word, Set<Region> regions, Notation.Builder out) {
        if (!regions.isEmpty()) {
            List<Region> shown =
                    new ArrayList<>(regions.stream().limit(MOST_REGIONS).toList());
            shown.forEach(this::number);
            shown.sort(Comparator.comparing(this::number));
            out.word(Role.NAME, word).space().add(Symbol.OPEN_BRACE);
            out.commas(shown, Layout.SPACE, region -> out.add(brief(region)));
            if (regions.size() > shown.size()) {
                out.add(Symbol.COMMA, Layout.SPACE, Symbol.ELLIPSIS);
            }
            out.add(Symbol.CLOSE_BRACE);
        }
    }

    private final class Line {
        final Notation.Builder out = new Notation.Builder();
        private final Set<Region> spelled = new HashSet<>();
        private int fields;

        Line type(Type type) {
            out.add(brief(type.find()));
            if (type.find() instanceof Region region && spelled.add(region)) {
                Notation closed = closed(region);
                if (closed != null) {
                    out.add(region.isArray() ? Notation.of() : Notation.of(Layout.SPACE))
                            .add(closed);
                    return this;
                }
                out.add(Symbol.OPEN_BRACE);
                Notation comma = Notation.of();
                for (String name : region.fields().keySet()) {
                    out.add(comma);
                    if (++fields > MOST_FIELDS) {
                        out.add(Symbol.ELLIPSIS);
                        break;
                    }
                    out.word(Role.VARIABLE, name).add(Symbol.COLON, Layout.SPACE);
                    type(region.field(name));
                    comma = Notation.of(Symbol.COMMA, Layout.SPACE);
                }
                out.add(Symbol.CLOSE_BRACE);
            }
            return this;
        }
    }
}
