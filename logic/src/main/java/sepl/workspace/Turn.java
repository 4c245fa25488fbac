package sepl.workspace;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sepl.block.Timeouts;
import sepl.budget.Budget;
import sepl.document.Block;
import sepl.document.Block.Picture;
import sepl.document.Finding;
import sepl.sl.calculus.Calculus;
import sepl.sl.eval.Evaluator;
import sepl.sl.eval.explain.Explainer;
import sepl.sl.model.Markings;
import sepl.sl.model.Model;
import sepl.sl.model.ModelGraph;
import sepl.sl.model.ModelParser;
import sepl.sl.prover.Judgements;
import sepl.sl.syntax.ast.Command.Program;
import sepl.sl.syntax.ast.Definition;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.parse.Parser;
import sepl.sl.syntax.parse.Spellings;
import sepl.sl.syntax.print.Printer;
import sepl.smt.Solver;
import sepl.text.Cursor;
import sepl.text.Diagnostic;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.text.TokenKind;
import sepl.text.Tokens;

/** One statement while it is being carried out: its text, its budget, and the tools that work within that budget. */
final class Turn implements AutoCloseable {
    final Session session;
    final Script script;
    final Budget budget;
    final Solver solver;

    /** The statement's first token. */
    final Span place;

    Cursor in;
    Parser parser;
    String kind = "";

    @Nullable
    Boolean passed;

    boolean interrupted;

    /** Whether the statement asks for a verdict, so that running out of time makes it unknown. */
    boolean isQuestion;

    /** What to add to "time ran out", such as " with the program still running". */
    String doing = "";

    private final List<Block> warnings = new ArrayList<>();

    Turn(Session session, Script script, Span place, Budget budget) {
        this.session = session;
        this.script = script;
        this.place = place;
        this.budget = budget;
        this.solver = new Solver(budget);
        this.in = new Cursor(new Tokens(place.source(), Spellings.LEXICON), budget);
        this.parser = new Parser(in, session.definitions);
    }

    void read(Tokens tokens) {
        in = new Cursor(tokens, budget);
        parser = new Parser(in, session.definitions);
    }

    /** A statement within this one, which shares its time. It must be closed. */
    Turn inner(Session other, Span statement) {
        Turn inner = new Turn(other, script, statement, budget);
        inner.read(Splitter.tokens(statement, budget));
        return inner;
    }

    /** The outermost statement gives the kind. */
    void begin(String statement) {
        kind = kind.isEmpty() ? statement : kind;
    }

    /** Refuses whatever is left of the statement. */
    void end() {
        LookAlikes.warnOfNullVariables(this);
        if (!in.atEnd()) {
            boolean newLine = in.position() > 0
                    && in.span().line() > in.tokens().span(in.position() - 1).line();
            boolean closer = in.at(")") || in.at("]") || in.at("}");
            throw in.expected(
                    "the end of the statement",
                    closer
                            ? "nothing is open here"
                            : newLine ? "an indented line continues the statement above it" : null);
        }
    }

    /** Reads a formula that ends the statement. */
    Formula lastFormula() {
        Formula formula = parser.formula();
        end();
        return formula;
    }

    Fields fields() {
        return session.definitions.fields();
    }

    Printer printer() {
        return new Printer(fields(), budget);
    }

    Calculus calculus() {
        return new Calculus(fields(), budget);
    }

    Evaluator evaluator() {
        return new Evaluator(fields(), solver, (model, wand) -> judgements().proves(model, wand), budget);
    }

    Finding explain(Model model, Formula formula) {
        return new Explainer(evaluator(), printer(), budget).explain(model, formula);
    }

    Judgements judgements() {
        return new Judgements(fields(), session.settings.stacks(), session.definitions::predicates, solver, budget);
    }

    /** Work on a remark, which may take half of the time that is left. Null if that was not enough. */
    <T> @Nullable T aside(Function<Judgements, @Nullable T> work) {
        return Timeouts.withinHalf(budget, half -> {
            try (Solver own = new Solver(half)) {
                return work.apply(new Judgements(
                        fields(), session.settings.stacks(), session.definitions::predicates, own, half));
            }
        });
    }

    Block picture(Model model, Picture.Purpose purpose) {
        return picture(model, new Markings(), purpose);
    }

    Block picture(Model model, Markings markings, Picture.Purpose purpose) {
        return ModelGraph.picture(model, fields(), markings, purpose);
    }

    void warn(String message, @Nullable Span where, @Nullable String mend) {
        warnings.add(Failures.warning(new Diagnostic(message, where, mend)));
    }

    List<Block> warnings() {
        return warnings;
    }

    /** Whether a model comes next, by its literal or its name. */
    boolean atModel() {
        return ModelParser.startsLiteral(in.tokens(), in.position())
                || (in.kind() == TokenKind.NAME && session.definitions.isModel(in.text()))
                || (in.atWord("empty") && !session.definitions.has(in.text()));
    }

    Model model() {
        if (ModelParser.startsLiteral(in.tokens(), in.position())) {
            int start = in.position();
            Model model = new ModelParser(in, fields()).literal();
            LookAlikes.warnOfNullLocations(this, model, start);
            return model;
        }
        Span where = in.span();
        boolean empty = in.atWord("empty");
        String name = in.name("a model");
        Definition definition = session.definitions.find(name, where);
        if (definition instanceof NamedModel named) {
            return named.model();
        }
        if (empty) {
            return Model.empty(fields().count());
        }
        if (definition != null) {
            throw new Refusal(
                    "`" + name + "` is a " + definition.sort() + ", not a model",
                    where,
                    definition instanceof Program
                            ? null
                            : "`|=` needs a model on its left; between formulas, write `|-`");
        }
        List<String> known = new ArrayList<>(session.definitions.names());
        known.addAll(List.of("empty", "stack", "heap"));
        String close = Spelling.didYouMean(name, known);
        throw new Refusal(
                "there is no model `" + name + "`",
                where,
                close == null ? "define it first, as in `model " + name + " = stack {x: [1, 2]}`" : close);
    }

    NamedModel currentModel(String instead) {
        NamedModel current = session.definitions.currentModel();
        if (current == null) {
            throw new Refusal(
                    "there is no current model", "define one with `model m = stack {x: 1}`, or write " + instead);
        }
        return current;
    }

    @Override
    public void close() {
        solver.close();
    }
}
