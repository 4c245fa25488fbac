package sepl.ownership;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import sepl.block.Rest;
import sepl.document.Block;
import sepl.document.Derivation;
import sepl.document.Glyph;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.document.Symbol;
import sepl.ownership.horn.Clauses;
import sepl.ownership.horn.Formulas;
import sepl.ownership.horn.Solution;
import sepl.ownership.shares.Constraint;
import sepl.ownership.shares.Demands;
import sepl.ownership.syntax.Syntax;
import sepl.text.Limits;
import sepl.text.Span;

/** What {@code why} adds: the constraints on shares, and the Horn clauses. */
final class Workings {
    private Workings() {}

    /** The fractions are empty if there is no solution. */
    static List<Block> constraints(Demands demands, List<String> fractions) {
        if (demands.constraints().isEmpty()) {
            return List.of();
        }
        List<List<Prose>> rows = new ArrayList<>();
        for (Constraint constraint :
                demands.constraints().stream().limit(Limits.SHOWN).toList()) {
            Span span = constraint.cause().span();
            List<Prose> row = new ArrayList<>(List.of(
                    Prose.of(span.line()),
                    Prose.of(Notation.word(Glyph.Role.KEYWORD, Syntax.EXCERPTS.text(span))),
                    Prose.of(equation(constraint, share -> share == Constraint.ONE ? "1" : "r" + share))));
            if (!fractions.isEmpty()) {
                row.add(Prose.of(equation(constraint, fractions::get)));
            }
            rows.add(row);
        }
        List<String> headings = List.of("line", "from", "constraint", "solved")
                .subList(0, rows.get(0).size());
        List<Block> blocks = new ArrayList<>();
        blocks.add(
                Block.say("The constraints on shares. Each share is from 0 to 1, and beneath a share of 0 all are 0."));
        blocks.add(new Block.Table(headings, rows));
        blocks.addAll(Rest.counted(demands.constraints().size() - rows.size(), "constraint"));
        return blocks;
    }

    private static Notation equation(Constraint constraint, IntFunction<String> text) {
        Notation.Builder out = new Notation.Builder();
        sum(out, constraint.left(), text);
        out.infix(constraint.exact() ? Symbol.EQUAL : Symbol.AT_LEAST);
        sum(out, constraint.right(), text);
        return out.build();
    }

    private static void sum(Notation.Builder out, List<Integer> shares, IntFunction<String> text) {
        for (int i = 0; i < shares.size(); i++) {
            if (i > 0) {
                out.infix(Symbol.PLUS);
            }
            String word = text.apply(shares.get(i));
            out.word(word.startsWith("r") ? Glyph.Role.VARIABLE : Glyph.Role.CONSTANT, word);
        }
    }

    static List<Block> clauses(Clauses clauses, @Nullable Solution solution) {
        if (clauses.all().isEmpty()) {
            return List.of(Block.say("There are no Horn clauses: every check follows from the constants on its path."));
        }
        List<Block> blocks = new ArrayList<>();
        List<List<Prose>> rows = clauses.all().stream()
                .limit(Limits.SHOWN)
                .map(clause -> List.of(
                        Prose.of(
                                clause.goal() == null
                                        ? ""
                                        : "line " + clause.goal().span().line()),
                        Prose.of(Formulas.of(clause))))
                .toList();
        blocks.add(Block.say(
                "The Horn clauses. Those with a line are the checks, and a flag `b` says that a pointer is null."));
        blocks.add(new Block.Table(List.of(), rows));
        blocks.addAll(Rest.counted(clauses.all().size() - rows.size(), "clause"));
        List<Derivation> relations = clauses.relations().stream()
                .limit(Limits.SHOWN)
                .map(relation -> Derivation.leaf(relation.title(), ": ", Formulas.of(relation, solution)))
                .toList();
        if (!relations.isEmpty()) {
            blocks.add(Block.say(solution == null ? "Their unknown refinements:" : "Their solution:"));
            blocks.add(new Block.Outline(relations));
            blocks.addAll(Rest.counted(clauses.relations().size() - relations.size(), "refinement"));
        }
        return blocks;
    }
}
