package sepl.sl.entail.lists;

import java.util.List;
import java.util.stream.Stream;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Binary;

/** So many rounds of a stride, which lead from one boundary to the other. */
public record Rounds(Stride stride, List<Term> in, List<Term> out, Term length) {
    public static Term total(Stream<Term> lengths) {
        return lengths.reduce(Term.of(0), (sum, more) -> new Binary(Operator.PLUS, sum, more));
    }

    /** The same rounds, in each direction in which their cells are linked. */
    List<Rounds> directions() {
        return Stream.of(this, new Rounds(stride.reversed(), out, in, length))
                .filter(rounds -> rounds.stride.isLinked())
                .toList();
    }
}
