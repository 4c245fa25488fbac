package sepl.sl.eval.explain;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.document.Derivation;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.document.Symbol;
import sepl.sl.eval.Account;
import sepl.sl.eval.goals.Absorb;
import sepl.sl.eval.goals.CellGoal;
import sepl.sl.eval.goals.Invocation;
import sepl.sl.eval.machine.Cells;
import sepl.sl.eval.machine.Event;
import sepl.sl.eval.machine.Goal;
import sepl.sl.eval.machine.Mode;
import sepl.sl.eval.machine.Procedure;
import sepl.sl.eval.machine.Traits;
import sepl.sl.model.Markings;
import sepl.sl.model.Model;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.Constant;
import sepl.sl.syntax.ast.Formula.Fix;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formula.Wand;
import sepl.sl.syntax.print.Printer;
import sepl.text.Spelling;

/** Tells an {@link Account} as a tutor would: each split, witness and unfolding, with long runs folded. */
final class Narrator {
    private static final int FIRST_UNFOLDINGS = 3;
    private static final int LAST_UNFOLDINGS = 2;
    private static final int MOST_ITEMS = 14;
    private static final int LONGEST_LINE = 90;
    private static final int DEEPEST = 6;
    private static final int LINES_BEFORE_SUMMARIES = 40;

    private final Account account;
    private final EventPhrases phrases;
    private final Budget budget;
    private final Model model;
    private int lines;

    Narrator(Model model, UserNames vocabulary, Printer printer, Budget budget) {
        this.account = new Account(budget);
        this.phrases = new EventPhrases(new Wording.Setting(model, account, vocabulary, printer, budget));
        this.budget = budget;
        this.model = model;
    }

    /** The reasons in words, and what a picture should point out. */
    record Story(List<Derivation> reasons, Markings markings) {}

    Story tell(@Nullable Event last) {
        List<Account.Node> roots = account.read(last);
        return new Story(tell(items(roots), 0, false), Marker.of(roots, account, phrases, model));
    }

    /** The nodes of one level. A side that is a single cell or a recursion needs no line of its own, nor does a wand. */
    private List<Account.Node> items(List<Account.Node> nodes) {
        List<Account.Node> items = new ArrayList<>();
        for (Account.Node node : account.spliced(nodes)) {
            budget.poll();
            if (node.event.detail == Mode.GENERATE && !node.failed()) {
                items(node.children).stream()
                        .filter(child -> child.is(Event.Type.ADDED))
                        .forEach(items::add);
            } else if (node.is(Event.Type.SUPPOSING) || (node.is(Event.Type.SIDE) && isPlain(node.goal()))) {
                items.addAll(items(node.children));
            } else {
                items.add(node);
            }
        }
        return items;
    }

    /** A predicate whose whole body is a fixpoint is told as that fixpoint. */
    private Account.Node withinPredicate(Account.Node node) {
        List<Account.Node> body = items(node.children);
        boolean wraps = body.size() == 1
                && body.get(0).is(Event.Type.UNFOLDING)
                && body.get(0).goal().source instanceof Fix;
        return wraps && node.goal().source instanceof Call ? body.get(0) : node;
    }

    private static boolean isPlain(Goal side) {
        return side instanceof CellGoal
                || side instanceof Absorb
                || side instanceof Invocation
                || side.traits.recursive();
    }

    /** In a failure, what held on the way is told only if it took cells or chose values. */
    private List<Derivation> tell(List<Account.Node> items, int depth, boolean brief) {
        boolean failure = brief || items.stream().anyMatch(Account.Node::failed);
        List<Derivation> told = new ArrayList<>();
        int folded = items.size() - MOST_ITEMS;
        for (int i = 0; i < items.size(); i++) {
            if (folded > 1 && i == MOST_ITEMS / 2) {
                told.add(Derivation.leaf(Notation.of(Symbol.ELLIPSIS), " ", Spelling.count(folded, "more step")));
                i += folded;
            }
            Derivation line = tell(items.get(i), depth, failure);
            if (line != null) {
                lines++;
                told.add(line);
            }
        }
        return told;
    }

    private @Nullable Derivation tell(Account.Node node, int depth, boolean failure) {
        Event event = node.event;
        return switch (event.type) {
            case HELD -> failure && !phrases.isOpen(node) ? null : Derivation.leaf(held(node));
            case TOOK -> EventPhrases.readOf(node.goal()) == null ? Derivation.leaf(phrases.took(node)) : null;
            case ABSORBS -> absorbs(node);
            case WITNESSES -> leafOrNull(phrases.witnesses(event));
            case ADDED -> Derivation.leaf(phrases.added(event));
            case VACUOUS -> Derivation.leaf(phrases.vacuous(node));
            case CAME_BACK ->
                Derivation.leaf("this state has come up before, and a greatest fixpoint may go round for ever");
            case DENIED -> failure ? null : denied(node, depth);
            case SIDE, UNFOLDING -> stretch(node, depth, failure);
            case FAILED -> failed(node, depth);
            case BOUND, END, PROVED, SUPPOSING -> null;
        };
    }

    private static @Nullable Derivation leafOrNull(@Nullable Prose prose) {
        return prose == null ? null : Derivation.leaf(prose);
    }

    private Prose held(Account.Node node) {
        return phrases.test(node, !node.goal().negated);
    }

    private @Nullable Derivation absorbs(Account.Node node) {
        Notation part = phrases.formula(node);
        boolean isTrue = node.goal().source instanceof Constant;
        if (!(node.event.detail instanceof Cells cells)) {
            return Derivation.leaf(
                    part, isTrue ? "" : " says nothing of the heap, so it", " takes any cells left over");
        }
        if (isTrue) {
            return Derivation.leaf(part, " takes ", phrases.cells(cells));
        }
        return cells.count() == 0
                ? null
                : Derivation.leaf(part, " says nothing of the heap, so it swallows ", phrases.cells(cells));
    }

    private Derivation denied(Account.Node node, int depth) {
        Goal goal = node.goal();
        Notation source = phrases.source(node);
        if (goal.negated) {
            return Derivation.about(source, " is false", inner(node, depth));
        }
        if (goal.source instanceof Wand wand
                && wand.left() instanceof PointsTo
                && ((Event.Inner) node.event.detail).last() != null
                && cannotAdd(requireNonNull(((Event.Inner) node.event.detail).last()))) {
            return Derivation.about(source, " holds vacuously, since no cell can be added", inner(node, depth));
        }
        return Derivation.leaf(
                source, " holds: no ", goal.source instanceof Wand ? "extension of the heap" : "value", " refutes it");
    }

    private static boolean cannotAdd(Event furthest) {
        return furthest.progress == 0
                && furthest.detail instanceof Event.Failure failure
                && (failure.cause() == Event.Cause.OCCUPIED || failure.cause() == Event.Cause.NO_LOCATION);
    }

    private Derivation failed(Account.Node node, int depth) {
        Event.Failure failure = (Event.Failure) node.event.detail;
        if (failure.cause() != Event.Cause.PROVED) {
            return Derivation.leaf(phrases.failure(node));
        }
        Goal goal = node.goal();
        String refuted = goal.source instanceof Wand ? " fails for this extension" : " has a counterexample";
        return Derivation.about(phrases.source(node), goal.negated ? " holds" : refuted, inner(node, depth));
    }

    private List<Derivation> inner(Account.Node node, int depth) {
        return depth >= DEEPEST ? List.of() : tell(items(account.inside(node)), depth + 1, false);
    }

    /** Inside an unfolding, a predicate is shown with its values and needs no line for its first unfolding. */
    private Derivation stretch(Account.Node node, int depth, boolean failure) {
        Traits traits = node.goal().traits;
        boolean nested = depth > 0 && node.is(Event.Type.UNFOLDING) && !isUsersFixpoint(node);
        Prose what = nested ? phrases.unfolding(node.event) : Prose.of(phrases.formula(node));
        Cells cells = node.cells;
        if (node.overruled) {
            return Derivation.leaf(what, " leads to that choice");
        }
        if (nested && traits.pure() && !traits.recursive()) {
            return Derivation.leaf(what, cells == null ? " is false" : " holds");
        }
        Prose claim = Prose.of(what, " fails");
        if (cells != null) {
            claim = traits.upward() ? Prose.of(what, " holds") : Prose.of(what, " takes ", phrases.cells(cells));
        }
        boolean deep = depth >= DEEPEST || (depth > 0 && lines > LINES_BEFORE_SUMMARIES);
        if (cells != null && (failure || deep || (nested && cells.count() == 0 && !traits.upward()))) {
            return Derivation.leaf(claim);
        }
        if (node.is(Event.Type.SIDE)) {
            return once(claim, tell(items(node.children), depth + 1, false));
        }
        Account.Node first = withinPredicate(node);
        List<Account.Node> body = items(first.children);
        boolean alone = nested && successor(first, body) == null;
        return Derivation.because(claim, alone ? tell(body, depth + 1, false) : unfoldings(first, depth + 1));
    }

    private static boolean isUsersFixpoint(Account.Node unfolding) {
        return unfolding.goal().source instanceof Fix && !((Invocation) unfolding.goal()).procedure.inDefinition;
    }

    private static Derivation once(Prose claim, List<Derivation> reasons) {
        boolean said = reasons.size() == 1 && reasons.get(0).claim().toString().startsWith(claim.toString());
        return said ? reasons.get(0) : Derivation.because(claim, reasons);
    }

    /** A run of unfoldings, each inside the one before, told as a list. */
    private List<Derivation> unfoldings(Account.Node first, int depth) {
        List<Account.Node> run = new ArrayList<>();
        List<List<Account.Node>> bodies = new ArrayList<>();
        for (Account.Node node = first; node != null; ) {
            List<Account.Node> body = items(node.children);
            run.add(node);
            bodies.add(body);
            node = successor(node, body);
            body.remove(node);
        }
        List<Derivation> told = new ArrayList<>();
        int folded = run.size() - FIRST_UNFOLDINGS - LAST_UNFOLDINGS;
        for (int i = 0; i < run.size(); i++) {
            if (folded > 1 && i == FIRST_UNFOLDINGS) {
                told.add(Derivation.leaf(Notation.of(Symbol.ELLIPSIS), " ", Spelling.count(folded, "more unfolding")));
                i += folded;
            }
            told.add(unfolding(run.get(i), tell(bodies.get(i), depth, first.failed())));
        }
        return told;
    }

    private Derivation unfolding(Account.Node node, List<Derivation> body) {
        Prose head = Prose.of("unfold ", phrases.unfolding(node.event));
        Prose line = Prose.of(
                head,
                body.isEmpty() ? "" : ": ",
                Prose.join(body.stream().map(Derivation::claim).toList(), "; "));
        boolean fits = line.toString().length() <= LONGEST_LINE
                && body.stream().allMatch(part -> part.premises().isEmpty());
        return fits ? Derivation.leaf(line) : Derivation.because(head, body);
    }

    /** The unfolding that carries on a run: the one that fails, or else the only one of the same recursion. */
    private static Account.@Nullable Node successor(Account.Node node, List<Account.Node> body) {
        Procedure procedure = ((Invocation) node.goal()).procedure;
        List<Account.Node> again = body.stream()
                .filter(item ->
                        item.is(Event.Type.UNFOLDING) && ((Invocation) item.goal()).procedure.recursWith(procedure))
                .filter(item -> item.failed() == node.failed())
                .toList();
        return again.size() == 1 ? again.get(0) : null;
    }
}
