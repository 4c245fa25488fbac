package sepl.ufrl.meaning;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.ufrl.syntax.Recursion;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Recur;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Var;

/**
 * The equations of one recursive definition (section 12). A predicate is split into whether it holds of its inputs,
 * its footprint, and a function for each argument that the inputs determine, such as the contents of a list.
 *
 * @param main whether the predicate holds, or the function itself
 * @param outputs by the parameters that they stand for
 */
public record Family(Recursion main, @Nullable Recursion footprint, Map<Var, Recursion> outputs) {
    public Routine source() {
        return main.source();
    }

    public List<Recursion> members() {
        List<Recursion> members = new ArrayList<>(List.of(main));
        if (footprint != null) {
            members.add(footprint);
        }
        members.addAll(outputs.values());
        return members;
    }

    /** Where its read effect frames it: where the predicate holds, or the function has a value. */
    public Term condition() {
        return main.kind() == Recursion.Kind.HOLDS ? main.call() : main.domain();
    }

    List<Term> inputs(List<Term> arguments) {
        return main.parameters().stream()
                .map(input -> arguments.get(source().parameters().indexOf(input)))
                .toList();
    }

    Term call(List<Term> arguments) {
        List<Term> inputs = inputs(arguments);
        Recur call = new Recur(main, inputs);
        if (!call.isAssertion()) {
            return call;
        }
        List<Term> parts = new ArrayList<>(List.of(Definedness.domain(call), call));
        outputs.forEach((parameter, output) -> {
            Term argument = arguments.get(source().parameters().indexOf(parameter));
            parts.add(Terms.equal(argument, new Recur(output, inputs)));
        });
        return Terms.and(parts);
    }
}
