package sepl.sl.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import sepl.budget.Budget;
import sepl.budget.Stopped;
import sepl.sl.eval.Evaluator;
import sepl.sl.model.ModelPrinter;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Definition;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Fixpoint;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.parse.Parser;
import sepl.sl.syntax.parse.Scope;
import sepl.sl.syntax.parse.Spellings;
import sepl.sl.syntax.print.Printer;
import sepl.smt.Solver;
import sepl.text.Cursor;
import sepl.text.Source;
import sepl.text.Span;
import sepl.text.Tokens;

/** Parses and prints for tests. */
public final class Syntax {
    private static final List<String> PREDICATES = List.of(
            "list(x) = (x = nil && emp) || exists n. x |-> @n * list(n)",
            "ls(x, y) = (x = y && emp) || (x != y && exists n. x |-> @n * ls(n, y))",
            "back(x, y) = (x = y && emp) || exists n. back(x, n) * n |-> @y",
            "twice(x, y) = x |-> @y || exists n. twice(x, n) * twice(n, y)",
            "loose(x) = x = nil || exists n. x |-> @n * loose(n)",
            "reach(x, y) = x = y || exists n. x ~> @n && reach(n, y)",
            "any() = emp || exists a. a |-> _ * any()",
            "plain(x) = x = nil || isint(x)");

    private Syntax() {}

    private record Names(Fields fields, List<Predicate> predicates) implements Scope {
        @Override
        public Definition find(String name, Span place) {
            return predicates.stream()
                    .filter(predicate -> predicate.name().equals(name))
                    .findFirst()
                    .orElse(null);
        }

        @Override
        public Collection<String> names() {
            return List.of();
        }
    }

    private static <T> T parse(String text, int fields, List<Predicate> predicates, Function<Parser, T> rule) {
        Cursor in = new Cursor(Tokens.of(new Source("test", text), Spellings.LEXICON), Budget.unlimited());
        T result = rule.apply(new Parser(in, new Names(Fields.numbered(fields), predicates)));
        assertThat(in.atEnd()).as("all of %s is read", text).isTrue();
        return result;
    }

    public static Formula formula(String text, int fields) {
        return parse(text, fields, predicates(fields), Parser::formula);
    }

    public static Command command(String text, int fields) {
        return parse(text, fields, predicates(fields), Parser::command);
    }

    public static Command command(String text, int fields, List<Predicate> predicates) {
        return parse(text, fields, predicates, Parser::command);
    }

    private static final Map<Integer, List<Predicate>> MADE = new ConcurrentHashMap<>();

    /** Predicates that recurse in each of the ways that the evaluator treats differently. */
    public static List<Predicate> predicates(int fields) {
        return MADE.computeIfAbsent(
                fields,
                count -> define(
                        PREDICATES.stream()
                                .map(text -> text.replace("@", "_, ".repeat(count - 1)))
                                .toList(),
                        count));
    }

    /** Each may use those before it. */
    public static List<Predicate> define(List<String> texts, int fields) {
        List<Predicate> defined = new ArrayList<>();
        for (String text : texts) {
            parse(text, fields, defined, parser -> parser.predicates(Fixpoint.LEAST))
                    .forEach(clause -> {
                        clause.predicate().define(clause.body());
                        defined.add(clause.predicate());
                    });
        }
        return defined;
    }

    public static Formula formula(String text, int fields, List<Predicate> predicates) {
        return parse(text, fields, predicates, Parser::formula);
    }

    public static String text(Formula formula, int fields) {
        return new Printer(Fields.numbered(fields), Budget.unlimited())
                .formula(formula)
                .toString();
    }

    /** The question as a user would type it. */
    public static String question(BruteForce.World world, Formula formula, int fields) {
        return new ModelPrinter(world.model(fields)).whole() + " |= " + text(formula, fields);
    }

    /** The evaluator's verdict, or null if it is unknown. */
    public static Boolean evaluate(BruteForce.World world, Formula formula, int fields, Duration allowance) {
        return evaluate(world, formula, fields, Budget.of(allowance));
    }

    public static Boolean evaluate(BruteForce.World world, Formula formula, int fields, Budget budget) {
        try (Solver solver = new Solver(budget)) {
            return new Evaluator(Fields.numbered(fields), solver, budget)
                    .evaluate(world.model(fields), formula)
                    .truth();
        } catch (Stopped stopped) {
            return null;
        } catch (RuntimeException e) {
            throw new AssertionError(question(world, formula, fields), e);
        }
    }
}
