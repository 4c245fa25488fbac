package sepl.sl.syntax.parse;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Proc;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.TokenKind;
import sepl.text.Tokens;

/** Reads {@code p(x) returns (r) requires {P} ensures {Q} = C with q(y) ...}. */
final class ProcParser {
    private ProcParser() {}

    /** All the heads are read first, since each body may call any of them. */
    static List<Proc> read(Cursor in, FormulaParser formulas) {
        Tokens tokens = in.tokens();
        List<Integer> heads = new ArrayList<>(List.of(in.position()));
        for (int at = in.position() + 1; at < tokens.size(); at = Math.max(at, tokens.partner(at)) + 1) {
            if (tokens.isWord(at, "with") && tokens.kind(at + 1) == TokenKind.NAME && tokens.is(at + 2, "(")) {
                heads.add(at + 1);
            }
        }
        List<Proc> group = new ArrayList<>();
        List<Integer> contracts = new ArrayList<>();
        for (int head : heads) {
            in.moveTo(head);
            group.add(head(in, formulas, group));
            contracts.add(in.position());
        }
        CommandParser commands = formulas.commands();
        commands.mayCall(group);
        for (int i = 0; i < group.size(); i++) {
            in.moveTo(contracts.get(i));
            Formula requires = clause(in, "requires", commands);
            Formula ensures = clause(in, "ensures", commands);
            in.expect("=", "the body follows the contract, after `=`");
            group.get(i)
                    .define(new Proc.Text(
                            requires,
                            ensures,
                            in.upTo(i + 1 < heads.size() ? heads.get(i + 1) - 1 : tokens.size(), commands::sequence)));
            if (i + 1 < group.size() && in.position() != heads.get(i + 1) - 1) {
                throw in.expected("`;` or `with`", null);
            }
        }
        return group;
    }

    private static Proc head(Cursor in, FormulaParser formulas, List<Proc> before) {
        Span place = in.span();
        String name = in.name("a name for the procedure");
        if (before.stream().anyMatch(other -> other.name().equals(name))) {
            throw new Refusal("`" + name + "` is defined twice here", place, null);
        }
        List<String> parameters = formulas.parameters();
        int start = in.position();
        List<String> results = in.acceptWord("returns") ? formulas.parameters() : List.of();
        if (results.size() > 1 || !Collections.disjoint(results, parameters)) {
            throw new Refusal("a procedure returns one variable, which is not a parameter", in.spanFrom(start), null);
        }
        return new Proc(name, parameters, results.isEmpty() ? null : results.get(0));
    }

    private static Formula clause(Cursor in, String word, CommandParser commands) {
        if (!in.acceptWord(word)) {
            throw in.expected("`" + word + "`", "write `proc p(x) requires {P} ensures {Q} = C`");
        }
        return commands.braced();
    }
}
