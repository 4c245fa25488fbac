package sepl.ufrl.verify;

import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.document.Prose;
import sepl.ufrl.run.Snapshot;

/**
 * A run of some commands, checked by the evaluator, that breaks an obligation.
 *
 * @param start the state on entry, if it differs from the one at the obligation
 * @param leaps the calls and loops on the way, where the run took a state that their specifications allow
 * @param values the parts of the claim, with their values
 */
public record Countermodel(
        Obligation obligation, @Nullable Snapshot start, Snapshot end, List<String> leaps, List<Prose> values) {}
