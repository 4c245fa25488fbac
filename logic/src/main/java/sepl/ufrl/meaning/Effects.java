package sepl.ufrl.meaning;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.ufrl.syntax.Effect;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Terms;

/** The judgements about effects (sections 5.2 and 5.4), each as assertions that must hold. */
public final class Effects {
    /** One thing that a judgement asks for, and the effect that asks for it. */
    public record Condition(Effect left, @Nullable Effect right, Term claim) {}

    private Effects() {}

    /** The separator (Fig. 20). Pairs that are separate whatever the state are left out. */
    public static List<Condition> separator(List<Effect> reads, List<Effect> writes) {
        List<Condition> conditions = new ArrayList<>();
        for (Effect read : reads) {
            for (Effect write : writes) {
                if (write.kind() == Effect.Kind.MODIFIES && read.isVariable() == write.isVariable()) {
                    Term apart = !read.isVariable()
                            ? Terms.disjoint(read.subject(), write.subject())
                            : read.subject().equals(write.subject()) ? Terms.FALSE : Terms.TRUE;
                    if (!apart.is(Op.TRUE)) {
                        conditions.add(new Condition(
                                read, write, Terms.implies(Terms.and(read.guard(), write.guard()), apart)));
                    }
                }
            }
        }
        return conditions;
    }

    /** What decides which locations an effect covers. It is immune (Def. 11) from what is separate from this. */
    public static List<Effect> addresses(List<Effect> effects, ReadEffects reads) {
        Set<Effect> found = new LinkedHashSet<>();
        effects.forEach(effect -> found.addAll(reads.efs(effect.isVariable() ? effect.guard() : effect.locations())));
        return List.copyOf(found);
    }

    /** Sub-effect (Fig. 17), for reads and writes. */
    public static List<Condition> covered(List<Effect> smaller, List<Effect> larger) {
        List<Condition> conditions = new ArrayList<>();
        for (Effect effect : smaller) {
            if (effect.kind() == Effect.Kind.FRESH) {
                continue;
            }
            List<Term> guards = larger.stream()
                    .filter(other -> other.kind() == effect.kind()
                            && other.isVariable()
                            && other.subject().equals(effect.subject()))
                    .map(other -> Terms.not(other.guard()))
                    .toList();
            Term claim = effect.isVariable()
                    ? Terms.not(Terms.and(guards))
                    : Terms.subset(effect.subject(), locations(larger, effect.kind()));
            conditions.add(new Condition(effect, null, Terms.implies(effect.guard(), claim)));
        }
        return conditions;
    }

    /** The union of the regions of one kind. */
    public static Term locations(List<Effect> effects, Effect.Kind kind) {
        return Terms.union(effects.stream()
                .filter(effect -> effect.kind() == kind)
                .map(Effect::locations)
                .toList());
    }

    public static Term whole(List<Condition> conditions) {
        return Terms.and(conditions.stream().map(Condition::claim).toList());
    }
}
