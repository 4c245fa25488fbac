package sepl.ufrl.syntax;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.TokenKind;

/**
 * The first pass over a program. It reads the headings of classes and routines and notes where each body starts, so
 * that the second pass can know the type of every term as it reads it.
 */
final class Outline {
    /** A type as it is written. */
    record TypeName(Span name, List<TypeName> arguments) {}

    /** A field, a parameter or a result. */
    record Typed(Span name, TypeName type) {}

    /** A routine up to its clauses, which start at the token {@code clauses}. */
    record Heading(
            Routine.Kind kind,
            Span name,
            List<String> generics,
            List<Typed> parameters,
            @Nullable TypeName result,
            String resultName,
            int clauses) {}

    /** A class, with its type parameters still open. */
    record Template(Span name, List<String> generics, List<Typed> fields, List<Heading> members) {}

    private static final List<String> MEMBER_WORDS =
            List.of("method", "void", "constructor", "predicate", "function", "lemma");

    final Map<String, Template> classes = new LinkedHashMap<>();
    final List<Heading> globals = new ArrayList<>();
    final Set<String> predicates = new HashSet<>();
    private final Cursor in;

    Outline(Cursor in) {
        this.in = in;
    }

    /** Whether a class or a routine starts here. */
    private static boolean atDeclaration(Cursor in) {
        return in.kind(1) == TokenKind.NAME
                && (in.atWord("class") || MEMBER_WORDS.stream().anyMatch(in::atWord));
    }

    /** Gives, for the first token of each declaration, the token after it. */
    Map<Integer, Integer> read() {
        Map<Integer, Integer> extents = new HashMap<>();
        while (!in.atEnd()) {
            int start = in.position();
            if (!atDeclaration(in)) {
                skipToken();
                continue;
            }
            if (in.acceptWord("class")) {
                template();
            } else {
                add(globals, heading(null));
            }
            extents.put(start, in.position());
        }
        return extents;
    }

    private void skipToken() {
        int opener = in.position();
        if (in.kind() == TokenKind.BAD) {
            throw in.expected("a word", null);
        }
        if (in.at("{")) {
            int depth = 0;
            do {
                depth += in.at("{") ? 1 : in.at("}") ? -1 : 0;
                in.skip();
            } while (depth > 0 && !in.atEnd());
            if (depth > 0) {
                in.close("}", opener);
            }
        } else {
            in.skip();
        }
    }

    private void template() {
        Span name = name(in, "the name of the class");
        Template template = new Template(name, generics(), new ArrayList<>(), new ArrayList<>());
        if (classes.put(name.text(), template) != null) {
            throw twice("class", name);
        }
        int opener = in.position();
        in.expect("{", "a class has no superclass; its fields and methods follow in braces");
        while (!in.at("}") && !in.atEnd()) {
            if (in.acceptWord("var")) {
                fields(template.fields);
            } else if (MEMBER_WORDS.stream().anyMatch(in::atWord)) {
                add(template.members, heading(template));
            } else if (!in.accept(";")) {
                throw in.expected(
                        "`var`, `method`, `predicate`, `function` or `lemma`", "a field is written `var f: int;`");
            }
        }
        in.close("}", opener);
    }

    private void fields(List<Typed> fields) {
        for (Typed field : typedNames("the name of a field")) {
            if (fields.stream().anyMatch(other -> other.name.text().equals(field.name.text()))) {
                throw twice("field", field.name);
            }
            fields.add(field);
        }
        if (!in.at("}")) {
            in.expect(";", "a field starts with its type's default value; a constructor can set another");
        }
    }

    /** {@code a, b: int, c: C}. */
    private List<Typed> typedNames(String what) {
        List<Typed> typed = new ArrayList<>();
        List<Span> waiting = new ArrayList<>();
        do {
            waiting.add(name(in, what));
            if (!in.at(",")) {
                in.expect(":", "the type follows the name, as in `x: int`");
                TypeName type = type(in);
                waiting.forEach(name -> typed.add(new Typed(name, type)));
                waiting.clear();
            }
        } while (in.accept(","));
        return typed;
    }

    private static void add(List<Heading> headings, Heading heading) {
        for (Heading other : headings) {
            if (other.name.text().equals(heading.name.text()) && other.parameters.size() == heading.parameters.size()) {
                throw twice(other.kind.word(), heading.name);
            }
        }
        headings.add(heading);
    }

    static Refusal twice(String what, Span name) {
        return new Refusal("there is already a " + what + " `" + name.text() + "`", name, "choose another name");
    }

    private Heading heading(@Nullable Template owner) {
        String word = in.take().toUpperCase(Locale.ROOT);
        Span name = name(in, "a name");
        Routine.Kind kind =
                word.equals("VOID") || word.equals("CONSTRUCTOR") ? Routine.Kind.METHOD : Routine.Kind.valueOf(word);
        if (kind == Routine.Kind.METHOD && owner != null && owner.name.text().equals(name.text())) {
            kind = Routine.Kind.CONSTRUCTOR;
        } else if (word.equals("CONSTRUCTOR")) {
            throw new Refusal("a constructor has the name of its class", name, null);
        } else if (kind == Routine.Kind.PREDICATE) {
            predicates.add(name.text());
        }
        List<String> generics = generics();
        if (owner != null && !owner.generics.containsAll(generics)) {
            throw new Refusal(
                    "a member has only the type parameters of its class", name, "declare it outside the class");
        }
        List<Typed> parameters = in.parenthesised(
                "parameters stand in parentheses, even if there are none",
                () -> in.at(")") ? List.of() : typedNames("a parameter"));
        boolean typed = in.accept(":") && !(in.atWord("returns") && in.symbol(1).equals("("));
        TypeName result = typed ? type(in) : null;
        String resultName = "ret";
        if (result == null && in.acceptWord("returns")) {
            in.expect("(", "write `returns (r: int)`");
            resultName = in.name("the name of the result");
            in.expect(":", "write `returns (r: int)`");
            result = type(in);
            in.expect(")", "there is one result at most");
        }
        if (result == null
                ? kind == Routine.Kind.FUNCTION
                : kind != Routine.Kind.FUNCTION && kind != Routine.Kind.METHOD) {
            throw new Refusal(
                    result == null ? "a function needs the type of its result" : "a " + kind.word() + " has no result",
                    name,
                    result == null ? "write it after the parameters, as in `f(x: int): int`" : null);
        }
        Heading heading = new Heading(kind, name, generics, parameters, result, resultName, in.position());
        skipClausesAndBody(heading);
        return heading;
    }

    private void skipClausesAndBody(Heading heading) {
        // Before the first clause, `region` is the type of the result.
        while (!in.at("{")
                || (in.position() > heading.clauses && (in.atWord(-1, "region") || in.atWord(-1, "filter")))) {
            if (in.atEnd() || in.at("}") || atDeclaration(in)) {
                throw new Refusal(
                        "`" + heading.name.text() + "` has no body",
                        heading.name,
                        "add one in braces after its clauses");
            }
            skipToken();
        }
        skipToken();
    }

    private List<String> generics() {
        return angled(in, () -> in.name("a type parameter"));
    }

    static TypeName type(Cursor in) {
        return new TypeName(name(in, "a type"), angled(in, () -> in.nested(() -> type(in))));
    }

    /** The items between angle brackets, if any follow. */
    private static <T> List<T> angled(Cursor in, Supplier<T> item) {
        if (!in.accept("<")) {
            return List.of();
        }
        List<T> items = in.commas(item);
        in.expect(">", null);
        return items;
    }

    static Span name(Cursor in, String what) {
        Span span = in.span();
        in.name(what);
        return span;
    }
}
