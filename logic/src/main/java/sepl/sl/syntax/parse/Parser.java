package sepl.sl.syntax.parse;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Fixpoint;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Proc;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.TokenKind;
import sepl.text.Tokens;

/** Reads the formulas, commands and predicates of one statement. */
public final class Parser {
    /** A predicate with its body as it is written, and where each variable first stands in that body. */
    public record Clause(Predicate predicate, Formula body, Map<String, Span> variables) {}

    private final Cursor in;
    private final TermParser terms;
    private final FormulaParser formulas;

    public Parser(Cursor in, Scope scope) {
        this.in = in;
        this.terms = new TermParser(in, scope);
        this.formulas = new FormulaParser(in, scope, terms);
    }

    /** Whether this token can start a term. */
    public static boolean startsTerm(Tokens tokens, int at) {
        return TermParser.startsTerm(tokens.kind(at), tokens.symbol(at));
    }

    public Formula formula() {
        return formulas.checked(List.of());
    }

    /** Whether all that is left of the statement is meant as a command. */
    public boolean atCommand() {
        return formulas.commands().looksLikeOne(in.position(), in.position() + in.remaining());
    }

    public Command command() {
        return formulas.commands().sequence();
    }

    public List<Proc> procedures() {
        return ProcParser.read(in, formulas);
    }

    /** Where each variable read so far first stands. */
    public Map<String, Span> variables() {
        return Map.copyOf(terms.firstUses());
    }

    /** {@code p(x) = P with q(y) = Q}. All the heads are read first, since each body may call any of them. */
    public List<Clause> predicates(Fixpoint fixpoint) {
        List<Predicate> group = new ArrayList<>();
        List<Integer> bodies = new ArrayList<>();
        List<Integer> heads = heads();
        for (int head : heads) {
            in.moveTo(head);
            Span place = in.span();
            String name = in.name("a name for the predicate");
            if (group.stream().anyMatch(other -> other.name().equals(name))) {
                throw new Refusal("`" + name + "` is defined twice here", place, "join its cases with `||`");
            }
            group.add(new Predicate(name, in.at("(") ? formulas.parameters() : List.of(), fixpoint));
            in.expect("=", "write `pred " + name + "(x) = P`");
            bodies.add(in.position());
        }
        List<Clause> clauses = new ArrayList<>();
        for (int i = 0; i < group.size(); i++) {
            in.moveTo(bodies.get(i));
            terms.firstUses().clear();
            clauses.add(new Clause(group.get(i), formulas.checked(group), variables()));
            if (i + 1 < group.size() && in.position() != heads.get(i + 1) - 1) {
                throw in.expected("an operator or `with`", null);
            }
        }
        return clauses;
    }

    private List<Integer> heads() {
        Tokens tokens = in.tokens();
        List<Integer> heads = new ArrayList<>(List.of(in.position()));
        for (int at = in.position() + 1; at < tokens.size(); at = Math.max(at, tokens.partner(at)) + 1) {
            int afterHead = tokens.is(at + 2, "(") ? tokens.partner(at + 2) + 1 : at + 2;
            if (tokens.isWord(at, "with") && tokens.kind(at + 1) == TokenKind.NAME && tokens.is(afterHead, "=")) {
                heads.add(at + 1);
            }
        }
        return heads;
    }
}
