package sepl.ufrl;

import java.util.ArrayList;
import java.util.List;

/** A generated routine. Each clause and each statement has a line of its own, so that it can be added or dropped. */
record Draft(Signature signature, List<String> lines) {
    String name() {
        return signature.name();
    }

    String text() {
        return signature.header() + "\n" + String.join("\n", lines) + "\n";
    }

    Draft with(int index, List<String> more) {
        List<String> all = new ArrayList<>(lines);
        all.addAll(index, more);
        return new Draft(signature, all);
    }

    Draft withClause(String clause) {
        return with(clause.startsWith("requires") ? clauses("requires").size() : lines.indexOf("{"), List.of(clause));
    }

    Draft without(int index) {
        List<String> rest = new ArrayList<>(lines);
        rest.remove(index);
        return new Draft(signature, rest);
    }

    List<String> clauses(String word) {
        return lines.subList(0, lines.indexOf("{")).stream()
                .filter(line -> line.startsWith(word))
                .toList();
    }
}
