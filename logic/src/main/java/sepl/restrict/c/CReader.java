package sepl.restrict.c;

import java.util.ArrayList;
import java.util.List;
import sepl.block.Binder;
import sepl.restrict.c.CType.Base;
import sepl.restrict.c.Declarations.Specifiers;
import sepl.restrict.syntax.Expr;
import sepl.restrict.syntax.Program;
import sepl.text.Cursor;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.text.TokenKind;

/**
 * Reads a program in C: functions, declarations and statements, and then a call of {@code main} if there is one. The text is
 * read twice. The first time finds the variables that need a cell, and an order in which functions come before their callers.
 */
public final class CReader {
    private static final int MOST_NAMES = 6;

    private final Cursor in;
    private final Scope scope;
    private final Statements statements;
    private final Functions functions;
    private final List<Block> items = new ArrayList<>();
    private final boolean hasGaps;
    private boolean runs;

    private CReader(Cursor in, Survey survey) {
        this.in = in;
        this.scope = new Scope(survey, new Layout(in.budget()));
        this.statements = new Statements(in, scope);
        this.functions = new Functions(in, scope, statements);
        boolean dots = false;
        for (int i = 0; i < in.remaining() && !dots; i++) {
            dots = in.symbol(i).equals("...");
        }
        this.hasGaps = dots;
    }

    /** The tokens are those of {@link CSyntax#LEXICON}. */
    public static Program read(Cursor in) {
        int start = in.position();
        Survey survey = new Survey();
        survey.finish(new CReader(in, survey).items());
        in.moveTo(start);
        CReader reader = new CReader(in, survey);
        reader.items();
        return reader.program(in.spanFrom(start));
    }

    /** Gives their number. */
    private int items() {
        while (!in.atEnd()) {
            item(nextItem());
        }
        Span end = in.spanFrom(in.position() - 1);
        if (scope.find(new Binder("main", end)) instanceof Scope.Function main) {
            Block block = nextItem();
            Span name = main.binder().span();
            List<Operand> arguments = new ArrayList<>();
            for (CType type : main.parameters()) {
                arguments.add(Operand.value(type, scope.layout.unknown(type, name), name));
            }
            block.statement(
                    statements.expressions.apply(main, name, arguments, name).expr(), main.result() == Base.INT);
            runs = true;
        }
        return items.size();
    }

    private Block nextItem() {
        scope.item = items.size();
        Block block = new Block();
        items.add(block);
        return block;
    }

    private void item(Block block) {
        int start = in.position();
        Declarations declarations = statements.expressions.declarations;
        if (CSyntax.startsParameters(in) && !CSyntax.isKeyword(in.text())) {
            scope.fragment = hasGaps;
            functions.function(declarations.name(), Base.INT, start, block);
            return;
        }
        scope.fragment = true;
        if (!declarations.atType()) {
            runs |= !in.at(";");
            statements.statement(block);
            return;
        }
        Specifiers specifiers = declarations.specifiers();
        int stars = in.position();
        CType result = declarations.pointers(specifiers);
        if (in.kind() == TokenKind.NAME
                && in.symbol(1).equals("(")
                && !specifiers.qualifiers().contains("typedef")) {
            scope.fragment = hasGaps;
            functions.function(declarations.name(), result, start, block);
        } else {
            in.moveTo(stars);
            statements.variables.declaration(specifiers, start, scope.item, block);
        }
    }

    private Program program(Span whole) {
        Block all = scope.prelude;
        for (int item : scope.survey.order) {
            all.addAll(items.get(item));
        }
        Expr body = all.close(whole, in.spanFrom(in.position() - 1));
        List<Expr.Line> lines = body instanceof Expr.Sequence sequence
                ? sequence.lines()
                : List.of(new Expr.Line(null, false, body, whole));
        return new Program(new Expr.Sequence(lines, whole), true, scope.objections, assumptions(), runs);
    }

    private List<String> assumptions() {
        List<String> sentences = new ArrayList<>();
        List<Binder> undeclared =
                scope.undeclared.values().stream().map(Scope.Variable::binder).toList();
        if (!undeclared.isEmpty()) {
            sentences.add("Not declared, and so taken from outside: " + list(undeclared) + ".");
        }
        if (!functions.guessed.isEmpty()) {
            sentences.add(
                    "Without a body or `affects`, and so taken to use what the parameters lead to, and to keep no pointer: "
                            + list(functions.guessed) + ".");
        }
        return sentences;
    }

    private static String list(List<Binder> names) {
        List<String> shown = new ArrayList<>(
                names.stream().limit(MOST_NAMES).map(Binder::quoted).toList());
        if (names.size() > MOST_NAMES) {
            shown.add(Spelling.count(names.size() - MOST_NAMES, "other"));
        }
        return Spelling.list(shown, "and");
    }
}
