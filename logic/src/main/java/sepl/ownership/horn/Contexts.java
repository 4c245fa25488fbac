package sepl.ownership.horn;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import sepl.document.Glyph.Role;
import sepl.document.Notation;
import sepl.document.Symbol;
import sepl.ownership.syntax.Instruction;
import sepl.ownership.syntax.Program;

/** Call strings (Toman and others 2020, §3.1): labels of calls, newest first, with 0 where the stack has ended. */
final class Contexts {
    /** A function with more is not told apart by them in a printed type. */
    static final int MOST = 12;

    private Contexts() {}

    /** For each function, the strings of this length that it can run under. It stops counting past {@link #MOST}. */
    static List<Set<List<Integer>>> of(Program program, int depth) {
        List<Set<List<Integer>>> known = new ArrayList<>();
        program.routines().forEach(routine -> known.add(Set.of(List.of())));
        for (int length = 1; length <= depth; length++) {
            List<Set<List<Integer>>> longer = new ArrayList<>();
            program.routines().forEach(routine -> longer.add(new LinkedHashSet<>()));
            longer.get(longer.size() - 1).add(Collections.nCopies(length, 0));
            for (int caller = 0; caller < known.size(); caller++) {
                for (Instruction instruction : program.routines().get(caller).instructions()) {
                    if (instruction instanceof Instruction.Call call) {
                        extend(longer.get(call.callee()), call.label(), known.get(caller));
                    }
                }
            }
            Collections.copy(known, longer);
        }
        return known;
    }

    private static void extend(Set<List<Integer>> strings, int label, Set<List<Integer>> callers) {
        for (List<Integer> rest : callers) {
            if (strings.size() <= MOST) {
                List<Integer> string = new ArrayList<>(List.of(label));
                string.addAll(rest);
                strings.add(string);
            }
        }
    }

    /** The query {@code ℓ3ℓ1 ⪯ λ}. */
    static Notation query(List<Integer> string) {
        Notation.Builder out = new Notation.Builder();
        for (int label : string) {
            if (label != 0) {
                out.add(Symbol.LABEL).word(Role.CONSTANT, Integer.toString(label));
            }
        }
        return out.infix(Symbol.PREFIX_OF).add(Symbol.CONTEXT).build();
    }
}
