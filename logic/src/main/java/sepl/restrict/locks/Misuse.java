package sepl.restrict.locks;

import java.util.ArrayList;
import java.util.List;
import sepl.block.Rejection;
import sepl.block.Rejection.Link;
import sepl.document.Block;
import sepl.restrict.syntax.Expr;
import sepl.restrict.syntax.Syntax;
import sepl.text.Span;

/** Tells the story of a {@code lock} or an {@code unlock} that may find its lock in the wrong state, with the mend. */
final class Misuse {
    static final String FREE_OUTSIDE = "comes from outside, where every lock is taken to be unlocked";
    static final String MANY_OUTSIDE = "comes from outside, so it may be any of many locks";

    private Misuse() {}

    /**
     * The lock may be in the wrong state for this reason, and {@code certain} tells whether it is in no other.
     *
     * @param calls the calls that are running, outermost first
     */
    static Rejection of(Expr.Locking locking, Reason wrong, boolean certain, List<Expr.App> calls, boolean inC) {
        boolean acquires = locking.acquires();
        List<Link> chain = new ArrayList<>();
        Reason.WeakUpdate weak = certain ? null : wrong.weak();
        Link origin = located(wrong.origin(), locking.argument());
        if (weak == null) {
            chain.add(origin);
        } else {
            if (!origin.part().equals(FREE_OUTSIDE) && !weak.cause().place().equals(origin.place())) {
                chain.add(origin);
            }
            chain.add(located(weak.cause(), weak.pointer()));
            String what = weak.kind() == Reason.Kind.END_OF_RESTRICT ? "ends with a weak update" : "is a weak update";
            chain.add(
                    new Link(weak.place(), what + ": it changes one, and the others may still be " + state(acquires)));
        }
        for (Expr.App call : calls) {
            // Nobody writes the call of `main`.
            if (!call.span().equals(call.function().span())) {
                chain.add(new Link(call.span(), "is a call on the way to the last line"));
            }
        }
        chain.add(new Link(
                locking.span(),
                "needs it " + state(!acquires) + ", but it " + (certain ? "is " : "may be ") + state(acquires)));
        String verb = certain ? "is" : "may be";
        String message =
                acquires ? "a lock " + verb + " locked twice" : "a lock " + verb + " unlocked while it is not held";
        String mend;
        if (weak != null) {
            mend = mend(weak, inC);
        } else if (certain) {
            mend = acquires ? "Unlock it before it is locked again." : "Lock it first, and unlock it once.";
        } else {
            mend = "It may be in either state here. Leave it in the same state on every path to this place: in both"
                    + " branches of an `if`, and after each turn of a loop. The check does not work out the values of tests.";
        }
        return new Rejection(message, chain, List.of(Block.say(mend)));
    }

    /** What comes from outside has no place of its own, so it is shown at the pointer that leads to it. */
    private static Link located(Link link, Span pointer) {
        boolean outside = link.part().equals(FREE_OUTSIDE) || link.part().equals(MANY_OUTSIDE);
        return outside ? new Link(pointer, link.part()) : link;
    }

    private static String state(boolean held) {
        return held ? "locked" : "unlocked";
    }

    private static String mend(Reason.WeakUpdate weak, boolean inC) {
        if (weak.kind() == Reason.Kind.END_OF_RESTRICT) {
            return "When a `restrict` ends, its lock is one of many again. Lock and unlock it inside the same `restrict`.";
        }
        String pointer = Syntax.EXCERPTS.text(weak.pointer());
        String strong = "A restricted pointer is exactly one cell, so its updates are strong. ";
        if (inC && pointer.matches("\\w+")) {
            return strong + "Declare it as `lock *restrict " + pointer + "`, or copy it to a pointer of that type.";
        }
        String name = pointer.matches(".*\\bl\\b.*") ? "one" : "l";
        String heading =
                inC ? "lock *restrict " + name + " = " + pointer + ";" : "restrict " + name + " = " + pointer + " in";
        return strong + "Write `" + heading + "` first, and lock and unlock `" + name + "`.";
    }
}
