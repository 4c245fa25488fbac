package sepl.ufrl.verify;

import java.util.HashSet;
import java.util.Set;
import sepl.ufrl.syntax.Routine;

/** What has been proved of a program's definitions so far. */
final class Knowledge {
    private final Set<Routine> sound = new HashSet<>();
    private final Set<Routine> framed = new HashSet<>();

    /** Whether its equation has a solution. That of a predicate always has. */
    boolean isSound(Routine routine) {
        return routine.kind() == Routine.Kind.PREDICATE || sound.contains(routine);
    }

    boolean isFramed(Routine routine) {
        return framed.contains(routine);
    }

    /** Whether others may count on its read effect. One that is written down is a contract, proved or not. */
    boolean hasReadEffect(Routine routine) {
        return routine.contract().reads() != null || isFramed(routine);
    }

    void addSound(Routine routine) {
        sound.add(routine);
    }

    void addFramed(Routine routine) {
        framed.add(routine);
    }
}
