package sepl.ufrl;

import static sepl.block.Programs.pick;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import sepl.document.Verdict;
import sepl.ufrl.Signature.Kind;
import sepl.ufrl.TermGenerator.Right;

/** Functions, predicates, observers and lemmas over {@code x} and {@code i}. Their clauses may be right or wrong. */
final class DefinitionGenerator {
    private final Random random;
    private final String name;
    private final Map<String, Sort> parameters = new LinkedHashMap<>();
    private final TermGenerator terms;
    private final List<String> lines = new ArrayList<>();

    private DefinitionGenerator(Random random, Library library) {
        this.random = random;
        this.name = "def" + library.signatures().size();
        parameters.put("x", Sort.C);
        parameters.put("i", Sort.INT);
        this.terms = new TermGenerator(random, parameters, library.signatures(), EnumSet.of(Right.SPECIFY));
    }

    /** A function, a predicate or an observer. */
    static Draft definition(Random random, Library library) {
        DefinitionGenerator generator = new DefinitionGenerator(random, library);
        return switch (random.nextInt(9)) {
            case 0, 1 -> generator.function();
            case 2, 3 -> generator.recursiveFunction();
            case 4, 5 -> generator.predicate();
            case 6 -> generator.recursivePredicate();
            case 7 -> generator.mutualPredicates();
            default -> generator.observer();
        };
    }

    /** A library with up to so many definitions, less the clauses that could not be verified. */
    static Library verified(Random random, int size) {
        Library library = new Library();
        for (int i = 0; i < size; i++) {
            Judged judged = Judged.of(library, definition(random, library));
            while (judged != null && judged.verdict() != Verdict.VALID) {
                judged = judged.mended() == null ? null : Judged.of(library, judged.mended());
            }
            if (judged != null) {
                library.add(judged.draft());
            }
        }
        return library;
    }

    /** A library with up to so many definitions, which sepl has only read. */
    static Library unverified(Random random, int size) {
        Library library = new Library();
        for (int i = 0; i < size; i++) {
            Draft definition = definition(random, library);
            if (library.read(definition) != null) {
                library.add(definition);
            }
        }
        return library;
    }

    static Draft lemma(Random random, Library library) {
        return new DefinitionGenerator(random, library).induction(library);
    }

    private Draft draft(Kind kind, Sort result, String body) {
        lines.addAll(List.of("{", body, "}"));
        return new Draft(new Signature(kind, name, parameters, result), lines);
    }

    private void maybe(int odds, String clause) {
        if (random.nextInt(odds) == 0) {
            lines.add(clause + ";");
        }
    }

    private void reads(String own) {
        String near = "region{x.*, x.n.*, x.d.*}";
        String enough = pick(random, own, own, near, own + " + " + near, "alloc", terms.term(Sort.REGION, 1));
        if (random.nextInt(4) > 0) {
            lines.add("reads (" + enough + ")"
                    + (random.nextInt(3) == 0 ? " - region{" + terms.location(terms.slot(), 0) + "};" : ";"));
        }
    }

    private void thirdParameter() {
        if (random.nextBoolean()) {
            Sort sort = random.nextInt(3) == 0 ? Sort.BOOL : terms.sort();
            parameters.put(sort == Sort.C ? "y" : "u", sort);
        }
    }

    private Draft function() {
        thirdParameter();
        Sort result = random.nextInt(3) == 0 ? Sort.BOOL : terms.sort();
        lines.add(pick(random, "", "requires x != null;", "requires x.n != null && x.d != null;"));
        maybe(4, "requires " + terms.guard(1));
        reads("region{x.*}");
        maybe(4, "ensures " + terms.about("ret", result));
        TermGenerator wide = terms.allowing(Right.SURVEY);
        return draft(
                Kind.FUNCTION,
                result,
                result == Sort.BOOL && random.nextBoolean()
                        ? wide.quantified(1)
                        : wide.term(result, 1 + random.nextInt(2)));
    }

    private Draft recursiveFunction() {
        Sort result = pick(random, List.of(Sort.INT, Sort.INT, Sort.BOOL, Sort.C, Sort.INTS, Sort.REGION));
        boolean walks = random.nextBoolean();
        boolean flagged = random.nextInt(3) == 0;
        if (flagged) {
            parameters.put("u", Sort.BOOL);
        }
        String smaller = walks
                ? pick(random, "x.n", "x.n", "x.n", "x") + ", " + terms.term(Sort.INT, 0)
                : pick(random, "x", "x.n") + ", " + pick(random, "i - 1", "i - 1", "i - 2", "i / 2", "i");
        String call = name + "(" + smaller + (flagged ? ", " + pick(random, "u", "!u", "x.n.b") : "") + ")";
        String step = switch (result) {
            case BOOL -> pick(random, "", "!") + call + pick(random, " && ", " || ") + terms.guard(0);
            case C -> "(if " + terms.guard(0) + " then x else " + call + ")";
            default -> call + " + " + terms.term(result, random.nextInt(2));
        };
        String base = switch (result) {
            case INT -> pick(random, "0", "i");
            case BOOL -> "i > 0";
            case C -> "x";
            case INTS -> "[i]";
            default -> "region{x.v}";
        };
        if (walks) {
            lines.add("requires lst(x, ?t);");
        }
        reads(walks ? "fpt(lst(x, t))" : "filter{alloc, C, n} + filter{alloc, C, v}");
        maybe(4, "ensures " + (result == Sort.INT ? pick(random, "ret >= 0", "ret >= i") : terms.about("ret", result)));
        maybe(
                walks ? 3 : 1,
                "decreases "
                        + (walks ? pick(random, "|t|", "fpt(lst(x, t))") : pick(random, "i", "i", "i - 1", "x.v")));
        return draft(
                Kind.FUNCTION,
                result,
                "if x = null" + (walks ? "" : " || i <= 0") + " then " + base + " else (" + step + ")");
    }

    private Draft predicate() {
        thirdParameter();
        reads("fpt(" + name + "(" + String.join(", ", parameters.keySet()) + "))");
        TermGenerator wide = terms.allowing(Right.SURVEY);
        Sort sort = pick(random, List.of(Sort.INT, Sort.C, Sort.INTS));
        return draft(
                Kind.PREDICATE,
                Sort.BOOL,
                switch (random.nextInt(3)) {
                    case 0 -> wide.claim(2);
                    case 1 -> wide.claim(1) + " && " + wide.guard(1);
                    default ->
                        wide.binding("h", sort) + " && " + wide.with("h", sort).claim(0);
                });
    }

    private Draft recursivePredicate() {
        return recursivePredicate(name, name);
    }

    /** The partner's text follows the body, so it is there wherever the predicate is. */
    private Draft mutualPredicates() {
        String partner = name + "b";
        Draft second = recursivePredicate(partner, name);
        String text = "predicate " + partner + "(x: C, i: int) " + String.join(" ", second.lines());
        lines.clear();
        Draft first = recursivePredicate(name, partner);
        return first.with(first.lines().size(), List.of(text));
    }

    private Draft recursivePredicate(String own, String callee) {
        reads("fpt(" + own + "(x, i))");
        String next = pick(random, "i", "i - 1", "i - 1", "i - x.v", "x.v");
        String extra = pick(
                random,
                "true",
                "x.v |-> _",
                "x.v |-> ?h * " + terms.about("h", Sort.INT),
                "(x.b => x.v |-> _)",
                "x.b |-> _",
                terms.guard(1));
        String step = switch (random.nextInt(4)) {
            case 0 -> "(" + extra + ") && " + callee + "(x.n, " + next + ")";
            case 1 -> "x.n |-> ?y * " + extra + " * (" + terms.guard(0) + " => " + callee + "(y, " + next + "))";
            default -> "x.n |-> ?y * " + extra + " * " + callee + "(y, " + next + ")";
        };
        return draft(
                Kind.PREDICATE,
                Sort.BOOL,
                "(x = null => " + pick(random, "true", "true", "i = 0", "i <= 1") + ") && (x != null => " + step + ")");
    }

    private Draft observer() {
        Sort result = pick(random, List.of(Sort.INT, Sort.BOOL, Sort.C));
        String value = terms.denying(Right.SPECIFY).term(result, 0);
        lines.add("requires x != null;");
        lines.add(pick(random, "pure;", "reads region{x.*};"));
        lines.add("ensures " + (random.nextInt(3) == 0 ? terms.guard(0) + " => " : "") + "ret = " + value + ";");
        return draft(Kind.OBSERVER, result, "ret := " + value + ";");
    }

    private Draft induction(Library library) {
        boolean walks = random.nextBoolean();
        Signature subject = library.signatures().get(library.signatures().size() - 1);
        TermGenerator inner = walks ? terms.with("t", Sort.INTS) : terms;
        String call = subject.parameters().keySet().equals(parameters.keySet())
                ? subject.call(List.of("x", "i"))
                : inner.call(subject, 0);
        lines.add(walks ? "requires lst(x, ?t);" : "requires i >= 0;");
        lines.add("ensures "
                + pick(random, "", "x != null => ", inner.guard(0) + " => ")
                + pick(random, inner.about(call, subject.result()), call + " = " + call, inner.guard(1)) + ";");
        maybe(3, "decreases " + pick(random, "i", "x.v", walks ? "|t|" : "-i"));
        String arguments = walks
                ? pick(random, "x.n", "x.n", "x") + ", " + pick(random, "i", "i - 1", "i - x.v", "x.v")
                : pick(random, "x", "x.n") + ", " + pick(random, "i - 1", "i - 1", "i + 1", "i");
        return draft(
                Kind.LEMMA,
                null,
                "if (x != null" + (walks ? "" : " && i > 0") + ") { " + name + "(" + arguments + "); }");
    }
}
