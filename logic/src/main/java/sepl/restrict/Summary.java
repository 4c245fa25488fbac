package sepl.restrict;

import java.util.List;
import sepl.block.Binder;
import sepl.block.Rest;
import sepl.document.Finding;
import sepl.document.Prose;
import sepl.document.Verdict;
import sepl.restrict.types.Inference;
import sepl.restrict.types.TypePrinter;

/** What an accepted program is answered with: its type and effect, and each outer name's type. */
final class Summary {
    private Summary() {}

    static Finding finding(Inference inference, List<Binder> names) {
        TypePrinter printer = new TypePrinter(inference);
        List<List<Prose>> rows = names.stream()
                .limit(Rest.MOST_NAMES)
                .map(name -> List.of(Prose.of(name.notation()), printer.of(name)))
                .toList();
        Inference.Judgement whole = inference.whole();
        return Finding.of(Verdict.ACCEPTED)
                .remarking(Prose.of(" with type ", printer.type(whole.type()), " and effect ", printer.effect(whole)))
                .then(Rest.names(rows, names.size()));
    }
}
