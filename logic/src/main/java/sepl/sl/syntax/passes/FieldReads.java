package sepl.sl.syntax.passes;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Rebuilder;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Read;
import sepl.sl.syntax.ast.Term.Variable;

/** Spells out a comparison that reads fields: {@code x.1 < 3} is {@code exists v. x ~> v, _ && v < 3}. */
public final class FieldReads {
    private final Map<Term, Term> variables = new LinkedHashMap<>();
    private final List<Formula> parts = new ArrayList<>();
    private final List<String> names = new ArrayList<>();
    private final int fields;
    private final Function<Read, String> naming;

    private FieldReads(int fields, Function<Read, String> naming) {
        this.fields = fields;
        this.naming = naming;
    }

    /** The function gives each read a variable, whose name must miss those of the comparison. */
    public static Formula spelledOut(Comparison comparison, int fields, Function<Read, String> naming) {
        FieldReads reads = new FieldReads(fields, naming);
        Formula plain = Rebuilder.mapTerms(comparison, reads::replace);
        reads.parts.add(plain);
        return Formulas.exists(reads.names, Formulas.and(reads.parts));
    }

    private Term replace(Term term) {
        Term inner = term.mapOperands(this::replace);
        return inner instanceof Read read ? variables.computeIfAbsent(read, same -> name(read)) : inner;
    }

    private Term name(Read read) {
        names.add(naming.apply(read));
        Term variable = new Variable(names.get(names.size() - 1));
        parts.add(Formulas.fieldHolds(read, variable, fields));
        return variable;
    }
}
