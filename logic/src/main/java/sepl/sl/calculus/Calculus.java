package sepl.sl.calculus;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.simplify.Rewrite;
import sepl.sl.simplify.Seals;
import sepl.sl.simplify.Simplifier;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.While;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Rebuilder;
import sepl.sl.syntax.ast.Transformer;
import sepl.sl.syntax.passes.FreshNames;
import sepl.sl.syntax.passes.Inliner;

/** Replaces each {@code wlp} and {@code sp} in a formula by what the rules compute. */
public final class Calculus {
    private final Fields fields;
    private final Budget budget;

    public Calculus(Fields fields, Budget budget) {
        this.fields = fields;
        this.budget = budget;
    }

    /** By the rules alone. A formula with no {@code wlp} or {@code sp} in it comes back as it is. */
    public Formula raw(Formula formula) {
        return new Expansion(formula, null).of(formula);
    }

    /** With each {@code wlp} and {@code sp} simplified step by step, and the rest left as it is written. */
    public Formula computed(Formula formula) {
        Simplifier simplifier = new Simplifier(fields.count(), budget);
        return simplifier.unsealed(new Expansion(formula, simplifier).of(formula));
    }

    /** Computed, and then simplified as a whole. */
    public Formula simplified(Formula formula) {
        return simplified(formula, rewrite -> {});
    }

    /** The same, and tells which rewrites it took. */
    public Formula simplified(Formula formula, Consumer<Rewrite> used) {
        Simplifier simplifier = new Simplifier(fields.count(), budget);
        Formula result = simplifier.simplify(new Expansion(formula, simplifier).of(formula));
        simplifier.takeRewrites().forEach(used);
        return simplifier.unsealed(result);
    }

    /** Whether a {@code wlp} or an {@code sp} in it has a loop, and all of them are short enough to read. */
    public boolean hasReading(Formula formula) {
        List<Command> commands = new ArrayList<>();
        Formulas.forEachNode(formula, budget, node -> {
            if (node instanceof Transform transform) {
                commands.add(transform.command());
            }
        });
        return commands.stream().allMatch(Inliner::isShort)
                && commands.stream().anyMatch(command -> command.anyCommand(budget, While.class::isInstance));
    }

    /** Simplified for total stacks, with a predicate for each loop. */
    public Reading reading(Formula formula) {
        Simplifier simplifier = new Simplifier(fields.count(), true, budget);
        LoopPredicates loops = new LoopPredicates(simplifier, budget);
        Formula computed = new Expansion(formula, simplifier, loops).of(formula);
        Formula result = simplifier.unsealed(simplifier.simplify(computed));
        return new Reading(result, loops.definitionsFor(result));
    }

    /** Each rule applied, in order. */
    public Computation steps(Transform transform) {
        return steps(transform, new Simplifier(fields.count(), budget), null);
    }

    /** The same steps as {@link #reading} takes them. */
    public Computation readableSteps(Transform transform) {
        Simplifier simplifier = new Simplifier(fields.count(), true, budget);
        return steps(transform, simplifier, new LoopPredicates(simplifier, budget));
    }

    private Computation steps(Transform transform, Simplifier simplifier, @Nullable LoopPredicates loops) {
        Expansion expansion = new Expansion(transform, simplifier, loops);
        Formula start = expansion.of(transform.body());
        List<Computation.Application> steps = new ArrayList<>();
        simplifier.takeRewrites();
        Rules.Hook hook = new Simplifying(
                simplifier,
                loops,
                (command, given, raw, result) -> steps.add(new Computation.Application(
                        command,
                        given.stream().map(simplifier::unsealed).toList(),
                        simplifier.unsealed(raw),
                        simplifier.unsealed(result),
                        simplifier.takeRewrites())));
        Command program = Inliner.copy(transform.command(), budget);
        expansion.rules(transform, hook).of(program, start);
        return new Computation(transform.transformer(), simplifier.unsealed(start), program, steps);
    }

    /** Is told of each rule, once its result is simplified. */
    private interface Listener {
        Listener NONE = (command, given, raw, simplified) -> {};

        void applied(Command command, List<Formula> given, Formula raw, Formula simplified);
    }

    /** Simplifies after each rule. */
    private static final class Simplifying implements Rules.Hook {
        private final Listener listener;
        private final Simplifier simplifier;

        private final @Nullable LoopPredicates loops;

        Simplifying(Simplifier simplifier, @Nullable LoopPredicates loops, Listener listener) {
            this.listener = listener;
            this.simplifier = simplifier;
            this.loops = loops;
        }

        @Override
        public Formula applied(Command command, List<Formula> given, Formula raw) {
            Formula result = Seals.afterStep(simplifier.simplify(raw));
            listener.applied(command, given, raw, result);
            return loops != null && command instanceof While ? loops.called(result) : result;
        }

        @Override
        public Formula shared(Formula formula) {
            return Seals.beforeCopying(formula);
        }

        @Override
        public List<String> entering(String recursion, Supplier<Set<String>> reads) {
            Set<String> variables = reads.get();
            simplifier.declare(recursion, variables);
            if (loops == null) {
                return List.of();
            }
            loops.add(recursion);
            return variables.stream().sorted().toList();
        }
    }

    /** One pass over a formula. */
    private final class Expansion {
        private final Formula root;
        private final @Nullable Simplifier simplifier;
        private final IdentityHashMap<Formula, Formula> done = new IdentityHashMap<>();
        private final @Nullable LoopPredicates loops;
        private @Nullable FreshNames names;

        Expansion(Formula root, @Nullable Simplifier simplifier) {
            this(root, simplifier, null);
        }

        Expansion(Formula root, @Nullable Simplifier simplifier, @Nullable LoopPredicates loops) {
            this.loops = loops;
            this.root = root;
            this.simplifier = simplifier;
        }

        Formula of(Formula formula) {
            if (formula.parts().isEmpty()) {
                return formula;
            }
            Formula result = done.get(formula);
            if (result == null) {
                budget.poll();
                result = formula instanceof Transform transform
                        ? transformed(transform)
                        : Rebuilder.mapParts(formula, this::of);
                done.put(formula, result);
            }
            return result;
        }

        /** What an enclosing fixpoint reads is not known until all inside it is computed, so that part stays raw. */
        private Formula transformed(Transform transform) {
            Formula body = of(transform.body());
            boolean simplifies = simplifier != null && simplifier.isClosed(body);
            Rules.Hook hook =
                    simplifies ? new Simplifying(requireNonNull(simplifier), loops, Listener.NONE) : Rules.Hook.NONE;
            return rules(transform, hook).of(transform.command(), body);
        }

        Rules rules(Transform transform, Rules.Hook hook) {
            if (names == null) {
                names = FreshNames.missing(root, budget);
            }
            Function<Formula, Set<String>> reads =
                    formula -> requireNonNull(simplifier).reads(formula);
            return transform.transformer() == Transformer.WLP
                    ? new Wlp(fields.count(), names, hook, reads, budget)
                    : new Sp(fields.count(), names, hook, reads, budget);
        }
    }
}
