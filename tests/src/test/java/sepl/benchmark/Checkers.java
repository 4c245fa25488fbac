package sepl.benchmark;

import sepl.sl.model.Model;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Location;
import sepl.sl.model.Value.Simple;

/** The baselines: each checks one predicate of {@code x}, and is written for that predicate alone. */
final class Checkers {
    private final Model model;
    private final boolean[] taken;
    private int count;

    private Checkers(Model model) {
        this.model = model;
        this.taken = new boolean[model.locations()];
    }

    private Value[] take(Value pointer) {
        if (!(pointer instanceof Location location) || taken[location.id()]) {
            return null;
        }
        taken[location.id()] = true;
        count++;
        return model.cell(location.id());
    }

    static boolean list(Model model) {
        return new Checkers(model).chain(false);
    }

    static boolean doublyLinked(Model model) {
        return new Checkers(model).chain(true);
    }

    private boolean chain(boolean linksBack) {
        Value before = Simple.NIL;
        for (Value at = model.stack().get("x"); at != Simple.NIL; ) {
            Value[] cell = take(at);
            if (cell == null || (linksBack && !cell[0].equals(before))) {
                return false;
            }
            before = at;
            at = cell[1];
        }
        return count == model.size();
    }

    static boolean tree(Model model) {
        Checkers checker = new Checkers(model);
        return checker.subtree(model.stack().get("x")) && checker.count == model.size();
    }

    private boolean subtree(Value root) {
        if (root == Simple.NIL) {
            return true;
        }
        Value[] cell = take(root);
        return cell != null && subtree(cell[0]) && subtree(cell[1]);
    }
}
