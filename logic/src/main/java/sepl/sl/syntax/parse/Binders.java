package sepl.sl.syntax.parse;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.passes.FreshNames;
import sepl.text.Tokens;

/** The names of formulas that are bound around the place where the parser stands. */
final class Binders {
    /** What such a name stands for. */
    sealed interface Meaning {}

    /** A name from {@code let}. */
    record Abbreviation(Formula formula) implements Meaning {}

    /** A name from {@code mu} or {@code nu}. */
    record Recursive(String name, List<String> parameters) implements Meaning {}

    /** A predicate whose definition is being read. */
    record Defining(Predicate predicate) implements Meaning {}

    private Map<String, Meaning> meanings = new LinkedHashMap<>();
    private final List<String> fixpoints = new ArrayList<>();
    private int abbreviations;

    @Nullable
    Meaning find(String name) {
        return meanings.get(name);
    }

    Set<String> names() {
        return meanings.keySet();
    }

    <T> T with(String name, Meaning meaning, Supplier<T> rule) {
        Meaning outer = meanings.put(name, meaning);
        int fixpointsBefore = fixpoints.size();
        int abbreviationsBefore = abbreviations;
        if (meaning instanceof Recursive recursive) {
            fixpoints.add(recursive.name);
        } else {
            abbreviations++;
        }
        T result = rule.get();
        fixpoints.subList(fixpointsBefore, fixpoints.size()).clear();
        abbreviations = abbreviationsBefore;
        meanings.compute(name, (key, inner) -> outer);
        return result;
    }

    <T> T withPredicates(List<Predicate> predicates, Supplier<T> rule) {
        predicates.forEach(predicate -> meanings.put(predicate.name(), new Defining(predicate)));
        return rule.get();
    }

    /** An assertion inside a command sees no name of the formula around the command. */
    <T> T withNone(Supplier<T> rule) {
        Map<String, Meaning> outer = meanings;
        meanings = new LinkedHashMap<>();
        T result = rule.get();
        meanings = outer;
        return result;
    }

    /** The name to give a fixpoint, so that it captures no use of an outer one that an abbreviation carries in. */
    String unshadowed(String written, Tokens tokens) {
        if (abbreviations == 0 || !fixpoints.contains(written)) {
            return written;
        }
        Set<String> taken = new HashSet<>(fixpoints);
        for (int i = 0; i < tokens.size(); i++) {
            taken.add(tokens.text(i));
        }
        return new FreshNames(taken).like(written);
    }
}
