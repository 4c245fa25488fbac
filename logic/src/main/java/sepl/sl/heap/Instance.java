package sepl.sl.heap;

import java.util.List;
import java.util.Map;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Term;

/** The cells of a predicate, for these arguments. */
public record Instance(Predicate predicate, List<Term> arguments) implements Chunk {
    /** With the predicate's own parameters as its arguments. */
    public static Instance general(Predicate predicate) {
        return new Instance(predicate, Formulas.variables(predicate.parameters()));
    }

    /** The argument for each parameter. */
    public Map<String, Term> bindings() {
        return Formulas.bindings(predicate.parameters(), arguments);
    }

    @Override
    public List<Term> terms() {
        return arguments;
    }

    @Override
    public Instance withTerms(List<Term> terms) {
        return new Instance(predicate, terms);
    }

    @Override
    public boolean isAlike(Chunk other) {
        return other instanceof Instance instance && instance.predicate.equals(predicate);
    }

    @Override
    public Formula formula() {
        return new Call(predicate, arguments);
    }
}
