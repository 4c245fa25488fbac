package sepl.regions.types;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import sepl.block.Rejection;
import sepl.regions.syntax.Annotation;
import sepl.regions.syntax.Expr;
import sepl.regions.syntax.Program;
import sepl.regions.syntax.Program.Routine;

/**
 * Finds where a signature repeats a region, as the type in Fig. 5 does. A heading says so by naming a region twice.
 * Within a parameter whose type names none, the repeats are those of the arguments. This only chooses the signature:
 * {@link Calls} holds every call to it.
 */
final class Sharing {
    private final Typing typing;
    private final Routine caller;
    private final Expr.Call call;
    private final Routine callee;
    private final Map<Region, Region> formals = new HashMap<>();
    private final Map<Region, Region> actuals = new HashMap<>();
    private final Map<Region, Integer> positions = new HashMap<>();

    private Sharing(Typing typing, Routine caller, Expr.Call call) {
        this.typing = typing;
        this.caller = caller;
        this.call = call;
        this.callee = typing.program.callee(call);
    }

    /** Gives the parameters the repeats that their heading writes. */
    static void declare(Routine routine, Signature signature) {
        if (routine.kind() == Program.Kind.FORMULA) {
            return;
        }
        for (int i = 0; i < routine.parameters().size(); i++) {
            Annotation type = routine.types().get(routine.parameters().get(i));
            if (type != null && name(type, signature.parameters.get(i), signature, true)) {
                signature.written.add(i);
                signature.repeats = true;
            }
        }
        signature.parameters.replaceAll(Type::find);
    }

    /** The same for the result. That of a {@code val} takes on the regions that it names, and any other must have them. */
    static void declareResult(Routine routine, Signature signature, Type result) {
        Annotation type = routine.types().get(routine.result());
        if (type != null) {
            signature.named.values().removeIf(region -> region.origin == null);
            name(type, result, signature, routine.kind() == Program.Kind.DECLARED);
        }
    }

    /** Tells whether the annotation names any region. */
    private static boolean name(Annotation annotation, Type type, Signature signature, boolean imposes) {
        if (!(annotation instanceof Annotation.Mutable mutable) || !(type.find() instanceof Region region)) {
            return false;
        }
        boolean names = mutable.region() != null;
        if (names) {
            Region earlier = signature.named.get(mutable.region());
            if (earlier == null && (imposes || region.origin == null)) {
                signature.named.put(mutable.region(), region);
            } else if (earlier != null && imposes) {
                Region.share(earlier, region, mutable.span());
            } else if (earlier == null || earlier.find() != region) {
                throw Rejection.at(
                        mutable.span(),
                        "the result does not have the region that is written",
                        "is written, but the body gives " + (region.origin == null ? "a new record" : region.quoted()));
            }
        }
        for (Map.Entry<String, Annotation> field : mutable.fields().entrySet()) {
            names |= name(field.getValue(), region.field(field.getKey()), signature, imposes);
        }
        return names;
    }

    /** Makes the signatures of a function and of its caller repeat what this call needs them to. */
    static void infer(Typing typing, Routine caller, Expr.Call call) {
        Signature signature = typing.signature(typing.program.callee(call));
        if (signature.repeats || overlap(typing, call)) {
            Sharing sharing = new Sharing(typing, caller, call);
            for (int i = 0; i < call.parts().size(); i++) {
                if (typing.type(call.parts().get(i)) instanceof Region actual) {
                    sharing.pair((Region) signature.parameters.get(i), actual, i);
                }
            }
        }
    }

    private static boolean overlap(Typing typing, Expr.Call call) {
        Set<Region> seen = new HashSet<>();
        for (Expr argument : call.parts()) {
            if (typing.type(argument) instanceof Region region && repeats(region, seen, typing)) {
                return true;
            }
        }
        return false;
    }

    private static boolean repeats(Region region, Set<Region> seen, Typing typing) {
        typing.budget.poll();
        if (!seen.add(region)) {
            return true;
        }
        if (region.isExpanded()) {
            for (Type field : region.fields().values()) {
                if (field instanceof Region child && repeats(child, seen, typing)) {
                    return true;
                }
            }
        }
        return false;
    }

    private Signature signature() {
        return typing.signature(callee);
    }

    private void pair(Region formal, Region actual, int position) {
        typing.budget.poll();
        Region otherFormal = formals.get(actual.find());
        Region otherActual = actuals.get(formal.find());
        if (otherFormal != null) {
            if (otherFormal.find() == formal.find()) {
                return;
            }
            if (requireNonNull(positions.get(actual.find())) != position || !share(callee, otherFormal, formal)) {
                // At once, before a parameter that is exponential as a tree is spelled out.
                Calls.checkSeparate(typing, call);
            }
        } else if (otherActual != null) {
            share(caller, otherActual, actual);
            typing.callsDisagree |= signature().infersRepeats;
        } else {
            formals.put(actual.find(), formal);
            actuals.put(formal.find(), actual);
            positions.put(actual.find(), position);
            if (formal.isExpanded() || actual.isExpanded()) {
                formal.children().forEach((name, child) -> pair(child, (Region) actual.field(name), position));
            }
        }
    }

    /** Makes two parts of one parameter the same, unless its heading has said which are. */
    private boolean share(Routine routine, Region first, Region second) {
        Signature signature = typing.signature(routine);
        Region.Origin one = first.find().origin;
        Region.Origin other = second.find().origin;
        if (first.find() == second.find()
                || one == null
                || other == null
                || one.position() != other.position()
                || signature.written.contains(one.position())) {
            return false;
        }
        Region.share(first, second, call.span());
        signature.repeats = true;
        signature.infersRepeats = true;
        typing.revisit(routine);
        return true;
    }
}
