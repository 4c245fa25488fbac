package sepl.workspace;

import java.util.ArrayList;
import java.util.List;
import sepl.budget.Budget;
import sepl.sl.calculus.Calculus;
import sepl.sl.syntax.Command.Program;
import sepl.sl.syntax.Fixpoint;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.Named;
import sepl.sl.syntax.FreeVariables;
import sepl.sl.syntax.Parser;
import sepl.sl.syntax.Predicate;
import sepl.sl.syntax.Scope;
import sepl.sl.syntax.Spellings;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Source;
import sepl.text.Spelling;
import sepl.text.Tokens;

/** Reads what follows {@code formula}, {@code pred}, {@code copred} or {@code program}. */
final class DefinitionParser {
    private DefinitionParser() {}

    static List<Entry> read(Statements.Word word, Cursor in, Scope scope) {
        Parser parser = new Parser(in, scope);
        if (word == Statements.Word.PRED || word == Statements.Word.COPRED) {
            return predicates(
                    parser.predicates(word == Statements.Word.PRED ? Fixpoint.LEAST : Fixpoint.GREATEST), in, scope);
        }
        String name = in.name("a name for the " + word.spelling);
        boolean formula = word == Statements.Word.FORMULA;
        in.expect("=", formula && in.at("(") ? "a formula has no parameters; write `pred` for one that has" : null);
        if (!formula) {
            return List.of(Entry.of(new Program(name, parser.command()), null, in.budget()));
        }
        Formula body = parser.formula();
        return List.of(Entry.of(new Named(name, body), body, in.budget()));
    }

    /** Reads a whole statement that sepl itself has written. */
    static List<Entry> read(Statements.Word word, String text, Scope scope, Budget budget) {
        Cursor in = new Cursor(Tokens.of(new Source("definition", text), Spellings.LEXICON), budget);
        in.skip();
        return read(word, in, scope);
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
}
