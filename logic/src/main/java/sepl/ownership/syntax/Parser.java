package sepl.ownership.syntax;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import sepl.text.Cursor;
import sepl.text.Span;

/**
 * Reads a program in the {@code .imp} language of the ConSORT verifier, or as the paper prints one. The two differ in how
 * far a {@code let} reaches. A main program without braces is the paper's alone, and then so are its functions. Otherwise each
 * function is read as the verifier would if that gives every variable a binding, so a program of the verifier's never
 * changes its meaning.
 */
public final class Parser {
    private final Cursor in;
    private final TermParser terms;
    private final Set<String> functions = new HashSet<>();

    /** The numbers of the calls that are written with a label. */
    private final Set<Integer> labels = new HashSet<>();

    private final boolean asInThePaper;

    private Parser(Cursor in, boolean asInThePaper) {
        this.in = in;
        this.asInThePaper = asInThePaper;
        this.terms = new TermParser(in, new Reach(), labels);
    }

    /** The program in core form, with its simple types. */
    public static Program read(Cursor in) {
        int start = in.position();
        Parser parser = new Parser(in, false);
        List<Statement.Definition> definitions = parser.functions();
        if (!in.at("{")) {
            in.moveTo(start);
            parser = new Parser(in, true);
            definitions = parser.functions();
        }
        definitions.add(parser.mainProgram());
        return Lowering.of(definitions, new Labels(parser.labels), in.budget());
    }

    private List<Statement.Definition> functions() {
        List<Statement.Definition> definitions = new ArrayList<>();
        while (atDefinition()) {
            definitions.add(function());
        }
        return definitions;
    }

    private Statement.Definition mainProgram() {
        if (in.atEnd()) {
            throw in.expected("a function or the main program", "the main program comes last, after the functions");
        }
        Span start = in.span();
        Statement main =
                in.at("{") ? body(List.of(), true) : statements(List.of(), true).sequence();
        if (!in.atEnd()) {
            throw in.expected(
                    "the end of the program",
                    atDefinition() ? "functions come before the main program" : StatementParser.betweenStatements(in));
        }
        return new Statement.Definition(start, new Term.Name(start, ""), List.of(), main);
    }

    /** A main program without braces may start with a call, which looks like the heading of a function. */
    private boolean atDefinition() {
        if (!terms.atName()) {
            return false;
        }
        int start = in.position();
        String name = terms.name("a function").name();
        boolean definition = in.at("|->");
        if (in.accept("(")) {
            for (int depth = 1; depth > 0 && !in.atEnd(); in.skip()) {
                depth += in.at("(") ? 1 : 0;
                depth -= in.at(")") ? 1 : 0;
            }
            boolean bodyFollows = !in.atEnd() && !in.at(";") && !terms.at("then");
            definition = in.at("{") || (bodyFollows && !functions.contains(name) && !isTest(name, start));
        }
        in.moveTo(start);
        return definition;
    }

    private boolean isTest(String name, int start) {
        in.moveTo(start);
        return name.equals("ifz") && statements(List.of(), true).startsTestOfZero();
    }

    /** {@code f(x, y) { e }}, or as in the paper's grammar {@code f ↦ (x, y) e}. */
    private Statement.Definition function() {
        int start = in.position();
        Term.Name name = terms.name("a function");
        functions.add(name.name());
        boolean arrow = in.accept("|->");
        List<Term.Name> parameters = terms.list(() -> terms.name("a parameter"));
        return new Statement.Definition(in.spanFrom(start), name, parameters, body(parameters, arrow));
    }

    private StatementParser statements(List<Term.Name> parameters, boolean farLets) {
        Reach reach = new Reach();
        parameters.forEach(parameter -> reach.bind(parameter.name()));
        return new StatementParser(in, new TermParser(in, reach, labels), reach, farLets);
    }

    private Statement body(List<Term.Name> parameters, boolean several) {
        int start = in.position();
        StatementParser first = statements(parameters, asInThePaper);
        Statement body = several ? first.sequence() : first.statement();
        if (asInThePaper || !first.usedAVariableTooLate()) {
            return body;
        }
        in.moveTo(start);
        StatementParser papers = statements(parameters, true);
        return several ? papers.sequence() : papers.statement();
    }
}
