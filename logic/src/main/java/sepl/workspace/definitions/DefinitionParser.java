package sepl.workspace.definitions;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sepl.budget.Budget;
import sepl.sl.calculus.Calculus;
import sepl.sl.syntax.ast.Command.Program;
import sepl.sl.syntax.ast.Fixpoint;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Named;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Proc;
import sepl.sl.syntax.parse.Parser;
import sepl.sl.syntax.parse.Scope;
import sepl.sl.syntax.parse.Spellings;
import sepl.sl.syntax.passes.FreeVariables;
import sepl.sl.verify.Triple;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Source;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.text.Tokens;
import sepl.workspace.script.StatementWord;

/** Reads what follows {@code formula}, {@code pred}, {@code copred} or {@code program}. */
public final class DefinitionParser {
    private DefinitionParser() {}

    public static List<Entry> read(StatementWord word, Cursor in, Scope scope) {
        Parser parser = new Parser(in, scope);
        if (word == StatementWord.PRED || word == StatementWord.COPRED) {
            return predicates(
                    parser.predicates(word == StatementWord.PRED ? Fixpoint.LEAST : Fixpoint.GREATEST), in, scope);
        }
        if (word == StatementWord.PROC) {
            return parser.procedures().stream()
                    .map(proc -> procedure(proc, parser.variables(), scope, in.budget()))
                    .toList();
        }
        String name = in.name("a name for the " + word.spelling);
        boolean formula = word == StatementWord.FORMULA;
        in.expect("=", formula && in.at("(") ? "a formula has no parameters; write `pred` for one that has" : null);
        if (!formula) {
            return List.of(Entry.of(new Program(name, parser.command()), null, in.budget()));
        }
        Formula body = parser.formula();
        return List.of(Entry.of(new Named(name, body), body, in.budget()));
    }

    /** Reads a whole statement that sepl itself has written. */
    public static List<Entry> read(StatementWord word, String text, Scope scope, Budget budget) {
        Cursor in = new Cursor(Tokens.of(new Source("definition", text), Spellings.LEXICON), budget);
        in.skip();
        List<Entry> entries = read(word, in, scope);
        if (!in.atEnd()) {
            throw new Refusal("`" + in.text() + "` would be read as a keyword", "give it another name");
        }
        return entries;
    }

    private static List<Entry> predicates(List<Parser.Clause> clauses, Cursor in, Scope scope) {
        List<Entry> entries = new ArrayList<>();
        for (Parser.Clause clause : clauses) {
            Predicate predicate = clause.predicate();
            Formula body = new Calculus(scope.fields(), in.budget()).raw(clause.body());
            for (String variable : new FreeVariables(in.budget()).of(body)) {
                if (!predicate.parameters().contains(variable)) {
                    String close = Spelling.didYouMean(variable, predicate.parameters());
                    throw new Refusal(
                            "`" + variable + "` is not a parameter of `" + predicate.name() + "`",
                            clause.variables().get(variable),
                            close == null
                                    ? "add it to the parameters, or bind it with `exists " + variable + ".`"
                                    : close);
                }
            }
            predicate.define(body);
            entries.add(Entry.of(predicate, clause.body(), in.budget()));
        }
        return entries;
    }

    /** The contract must not speak of the body's own variables, which a caller cannot see. */
    private static Entry procedure(Proc proc, Map<String, Span> places, Scope scope, Budget budget) {
        Calculus calculus = new Calculus(scope.fields(), budget);
        Set<String> locals = Triple.of(proc, calculus, budget).locals();
        Set<String> required =
                new FreeVariables(budget).of(calculus.raw(proc.text().requires()));
        for (String variable : new FreeVariables(budget)
                .of(calculus.raw(
                        Formulas.and(proc.text().requires(), proc.text().ensures())))) {
            if (required.contains(variable) && locals.contains(variable)) {
                throw new Refusal(
                        "`" + variable + "` is a variable of the body of `" + proc.name()
                                + "`, so its precondition cannot use it",
                        places.get(variable),
                        "rename one of them, or make it a parameter");
            }
            if (!required.contains(variable)
                    && !proc.parameters().contains(variable)
                    && !variable.equals(proc.result())) {
                throw new Refusal(
                        "`" + variable + "` has no meaning in the postcondition of `" + proc.name() + "`",
                        places.get(variable),
                        "bind it with `exists`, or use it in the precondition too");
            }
        }
        return Entry.of(proc, null, budget);
    }
}
