package sepl.regions.syntax;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import sepl.block.Binder;
import sepl.block.Problems;
import sepl.regions.syntax.Annotation.Mutable;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.text.TokenKind;

/** Reads types, and the declarations of abstract ones. Those are global, as functions are. */
final class AnnotationParser {
    private static final Pattern REGION = Pattern.compile("[rρ][0-9₀-₉]*'*");
    private static final String MORE = "...";
    private static final List<String> BUILT_IN = List.of("int", "bool", "unit", "array");

    /** Its model is what contracts may say of a value. */
    private record Abstract(List<String> parameters, Map<String, Annotation> model) {}

    private final Cursor in;
    private final OperandParser operands;
    private final Map<String, Abstract> declared = new HashMap<>();
    private final Set<String> indexed = new HashSet<>();

    AnnotationParser(Cursor in, OperandParser operands) {
        this.in = in;
        this.operands = operands;
    }

    /** Whether some model has a field of this name that is read with an index. */
    boolean isIndexed(String field) {
        return indexed.contains(field);
    }

    /** {@code type set('a) = abstract {size: int, has[int]: bool}}, where all after the name may be left out. */
    void declaration() {
        in.skip();
        Binder name = Binder.read(in, "a name");
        if (declared.containsKey(name.name())
                || BUILT_IN.contains(name.name().toLowerCase(Locale.ROOT))
                || REGION.matcher(name.name()).matches()) {
            throw new Refusal(name.quoted() + " already names a type or a region", name.span(), "choose another name");
        }
        List<String> parameters = in.at("(") ? operands.list(")", this::typeVariable) : List.of();
        Map<String, Annotation> model = new LinkedHashMap<>();
        if (in.accept("=")) {
            if (!in.acceptWord("abstract")) {
                throw in.expected("`abstract`", "a record needs no declaration: its type is inferred");
            }
            if (in.at("{")) {
                operands.fields(() -> modelField(parameters, model));
            }
        }
        declared.put(name.name(), new Abstract(parameters, model));
    }

    private String typeVariable() {
        if (in.kind() != TokenKind.ATOM) {
            throw in.expected("a type variable", "write `'a`");
        }
        return in.take();
    }

    private String modelField(List<String> parameters, Map<String, Annotation> model) {
        String name = operands.fieldName();
        String field = name;
        if (in.accept("[")) {
            in.acceptWord("int");
            in.expect("]", "an index is an integer: write `" + name + "[int]: bool`");
            indexed.add(name);
            field = Fields.indexed(name);
        }
        in.expect(":", "write `" + name + ": int`");
        int start = in.position();
        Annotation type = type();
        if (type instanceof Mutable) {
            throw new Refusal(
                    "an abstract type is one region, so its model holds scalars only",
                    in.spanFrom(start),
                    "for a value at each integer, write `" + name + "[int]: int`");
        }
        if (type instanceof Annotation.Variable variable && !parameters.contains(variable.name())) {
            throw new Refusal(
                    "`'" + variable.name() + "` is not a parameter of this type",
                    variable.span(),
                    "write it after the type's name, as in `type stack('" + variable.name() + ")`");
        }
        model.put(field, type);
        return name;
    }

    Annotation type() {
        Annotation type = prefixed();
        if (in.atWord("array")) {
            throw in.refuse("`array` does not follow the type of its elements", "write `[int]` or `array int`");
        }
        return type;
    }

    private Annotation prefixed() {
        return in.nested(() -> {
            int start = in.position();
            if (in.kind() == TokenKind.ATOM) {
                return new Annotation.Variable(in.take(), in.spanFrom(start));
            }
            for (Annotation.Scalar scalar : Annotation.Scalar.values()) {
                if (in.acceptWord(scalar.name().toLowerCase(Locale.ROOT))) {
                    return scalar;
                }
            }
            String region = region();
            Map<String, Annotation> fields = region != null && operands.atNewLine() ? null : fields();
            if (region == null && fields == null) {
                throw unknownType();
            }
            boolean isOpen = fields == null || fields.remove(MORE) != null;
            // The paper writes the region after the fields.
            if (region == null && !operands.atNewLine()) {
                region = region();
            }
            return new Mutable(region, fields == null ? Map.of() : fields, isOpen, in.spanFrom(start));
        });
    }

    private Refusal unknownType() {
        List<String> known = new ArrayList<>(BUILT_IN);
        known.addAll(declared.keySet());
        String close = in.kind() == TokenKind.NAME ? Spelling.didYouMean(in.text(), known) : null;
        return in.expected(
                "a type",
                close == null
                        ? "write `int`, `bool`, `unit`, `'a`, `{f: int}`, `[int]`, a region such as `r1`, or a name"
                                + " that `type` has declared"
                        : close);
    }

    private @Nullable String region() {
        return in.kind() == TokenKind.NAME && REGION.matcher(in.text()).matches() ? in.take() : null;
    }

    private @Nullable Map<String, Annotation> fields() {
        int start = in.position();
        Map<String, Annotation> fields = new LinkedHashMap<>();
        if (in.at("{")) {
            operands.fields(() -> {
                if (acceptMore()) {
                    fields.put(MORE, Annotation.Scalar.UNIT);
                    return MORE;
                }
                String name = operands.fieldName();
                in.expect(":", "write `" + name + ": int`");
                fields.put(name, type());
                return name;
            });
        } else if (in.accept("[")) {
            fields.put(Fields.LENGTH, Annotation.Scalar.INT);
            fields.put(Fields.ELEMENTS, type());
            in.close("]", start);
        } else if (in.acceptWord("array")) {
            fields.put(Fields.LENGTH, Annotation.Scalar.INT);
            fields.put(Fields.ELEMENTS, in.at("(") ? in.parenthesised(null, this::type) : type());
        } else {
            Abstract type = in.kind() == TokenKind.NAME ? declared.get(in.text()) : null;
            return type == null ? null : instance(type);
        }
        return fields;
    }

    private boolean acceptMore() {
        boolean found = in.at(".") && in.symbol(1).equals(".") && in.symbol(2).equals(".");
        if (found) {
            in.moveTo(in.position() + MORE.length());
        }
        return found || in.accept("…");
    }

    private Map<String, Annotation> instance(Abstract type) {
        Span place = in.span();
        String name = in.take();
        List<Annotation> arguments = in.at("(") && !operands.atNewLine() ? operands.list(")", this::type) : List.of();
        if (arguments.size() != type.parameters.size()) {
            throw Problems.arity(name, type.parameters.size(), arguments.size(), place, "write them in parentheses");
        }
        Map<String, Annotation> fields = new LinkedHashMap<>();
        fields.put(Fields.mark(name), Annotation.Scalar.UNIT);
        for (int i = 0; i < arguments.size(); i++) {
            fields.put(Fields.argument(i), arguments.get(i));
        }
        type.model.forEach((field, content) -> fields.put(
                field,
                content instanceof Annotation.Variable variable
                        ? arguments.get(type.parameters.indexOf(variable.name()))
                        : content));
        return fields;
    }
}
