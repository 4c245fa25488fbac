package sepl.workspace.statements;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sepl.sl.calculus.Calculus;
import sepl.sl.model.Model;
import sepl.sl.model.ModelParser;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Assert;
import sepl.sl.syntax.ast.Command.Program;
import sepl.sl.syntax.ast.Command.Skip;
import sepl.sl.syntax.ast.Definition;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Proc;
import sepl.sl.syntax.parse.Parser;
import sepl.sl.syntax.parse.Scope;
import sepl.sl.verify.Triple;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.text.TokenKind;
import sepl.workspace.definitions.Definitions;
import sepl.workspace.definitions.NamedModel;
import sepl.workspace.script.StatementWord;

/** Reads what statements are made of: formulas, commands, models and triples, and a statement's end. */
public final class OperandParser {
    private final Cursor in;
    private final Definitions definitions;
    private final Parser parser;
    private final Progress progress;

    /** Models and procedures are found among the definitions, and the names in formulas and commands in the scope. */
    public OperandParser(Cursor in, Definitions definitions, Scope scope, Progress progress) {
        this.in = in;
        this.definitions = definitions;
        this.parser = new Parser(in, scope);
        this.progress = progress;
    }

    Formula formula() {
        return parser.formula();
    }

    boolean atCommand() {
        return parser.atCommand();
    }

    Command command() {
        return parser.command();
    }

    /** Where each variable that has been read first stands. */
    Map<String, Span> variables() {
        return parser.variables();
    }

    /** Refuses whatever is left of the statement. */
    void end() {
        LookAlikes.warnOfNullVariables(variables(), progress);
        if (in.atEnd()) {
            return;
        }
        String mend = null;
        if (in.at(")") || in.at("]") || in.at("}")) {
            mend = "nothing is open here";
        } else if (in.position() > 0
                && in.span().line() > in.tokens().span(in.position() - 1).line()) {
            mend = "an indented line continues the statement above it";
        }
        throw in.expected("the end of the statement", mend);
    }

    /** Gives what has just been read, if the statement ends here. */
    public <T> T last(T read) {
        end();
        return read;
    }

    /** Reads a formula that ends the statement. */
    Formula lastFormula() {
        return last(formula());
    }

    /** Whether a model comes next, by its literal or its name. */
    boolean atModel() {
        return ModelParser.startsLiteral(in.tokens(), in.position())
                || (in.kind() == TokenKind.NAME && definitions.isModel(in.text()))
                || (in.atWord("empty") && !definitions.has(in.text()));
    }

    Model model() {
        if (ModelParser.startsLiteral(in.tokens(), in.position())) {
            int start = in.position();
            Model model = new ModelParser(in, definitions.fields()).literal();
            LookAlikes.warnOfNullLocations(in, model, start, progress);
            return model;
        }
        Span where = in.span();
        boolean empty = in.atWord("empty");
        String name = in.name("a model");
        Definition definition = definitions.find(name, where);
        if (definition instanceof NamedModel named) {
            return named.model();
        }
        if (empty) {
            return Model.empty(definitions.fields().count());
        }
        if (definition != null) {
            throw new Refusal(
                    "`" + name + "` is a " + definition.sort() + ", not a model",
                    where,
                    definition instanceof Program
                            ? null
                            : "`|=` needs a model on its left; between formulas, write `|-`");
        }
        List<String> known = new ArrayList<>(definitions.names());
        known.addAll(List.of("empty", "stack", "heap"));
        String close = Spelling.didYouMean(name, known);
        throw new Refusal(
                "there is no model `" + name + "`",
                where,
                close == null ? "define it first, as in `model " + name + " = stack {x: [1, 2]}`" : close);
    }

    NamedModel currentModel(String instead) {
        NamedModel current = definitions.currentModel();
        if (current == null) {
            throw new Refusal(
                    "there is no current model", "define one with `model m = stack {x: 1}`, or write " + instead);
        }
        return current;
    }

    /** Reads {@code [raw]} before a formula. */
    boolean acceptRaw() {
        return in.kind(1) != TokenKind.END && StatementWord.startsOperand(in.symbol(1)) && in.acceptWord("raw");
    }

    /** Reads {@code {P} C {Q}}, or the name of a procedure or of such a program. */
    public Triple triple() {
        int start = in.position();
        if (in.kind() == TokenKind.NAME
                && in.kind(1) == TokenKind.END
                && definitions.find(in.text(), in.span()) instanceof Proc proc) {
            in.skip();
            return Triple.of(proc, new Calculus(definitions.fields(), in.budget()), in.budget());
        }
        Command whole = parser.command();
        List<Command> parts = (whole instanceof Program program ? program.body() : whole).steps();
        if (parts.size() < 2
                || !(parts.get(0) instanceof Assert pre)
                || !(parts.get(parts.size() - 1) instanceof Assert post)) {
            throw new Refusal("`verify` takes a triple or a procedure", in.spanFrom(start), "write `verify {P} C {Q}`");
        }
        return new Triple(
                pre.formula(),
                parts.size() == 2 ? new Skip() : Command.sequence(parts.subList(1, parts.size() - 1)),
                post.formula(),
                Set.of());
    }
}
