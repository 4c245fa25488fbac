package sepl.regions.types;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sepl.block.Rejection;
import sepl.block.Rejection.Link;
import sepl.document.Block;
import sepl.regions.syntax.Expr;
import sepl.regions.syntax.Program.Routine;
import sepl.regions.syntax.Syntax;
import sepl.regions.types.Event.Slot;

/** T-Call: a call has its function's effect, under a substitution of regions that is injective. */
final class Calls {
    private record Place(int position, Path path) {}

    private final Typing typing;
    private final Expr.Call call;
    private final Routine callee;
    private final Map<Region, Place> places = new HashMap<>();
    private final Map<Region, Region> substitution = new LinkedHashMap<>();
    private final Set<Region> images = new HashSet<>();

    private Calls(Typing typing, Expr.Call call) {
        this.typing = typing;
        this.call = call;
        this.callee = typing.program.callee(call);
    }

    /** The parameters share no region, so the arguments must not. */
    static void checkSeparate(Typing typing, Expr.Call call) {
        Calls calls = new Calls(typing, call);
        for (int i = 0; i < call.parts().size(); i++) {
            if (typing.type(call.parts().get(i)) instanceof Region region) {
                calls.claim(region, new Place(i, Path.EMPTY));
            }
        }
    }

    private void claim(Region region, Place place) {
        typing.budget.poll();
        Place earlier = places.putIfAbsent(region, place);
        if (earlier != null) {
            throw new Rejection(
                    "one record is passed to " + call.function().quoted() + " twice",
                    List.of(
                            new Link(
                                    callee.heading(),
                                    "takes " + inside(earlier) + " and " + inside(place) + " to be different records"),
                            new Link(call.span(), "makes them an alias" + outside(earlier, place))),
                    List.of(Block.say(
                            "A function is checked once, for parameters whose regions all differ, and each call"
                                    + " must keep them apart, even if it only reads.")));
        }
        if (region.isExpanded()) {
            region.children().forEach((name, child) -> claim(child, new Place(place.position, place.path.then(name))));
        }
    }

    private String inside(Place place) {
        return Syntax.quoted(callee.parameters().get(place.position).name(), place.path.fields());
    }

    private String outside(Place first, Place second) {
        String one = Syntax.quoted(call.parts().get(first.position), first.path.fields());
        String other = Syntax.quoted(call.parts().get(second.position), second.path.fields());
        return one.equals(other) ? ": both are " + one : ": " + one + " and " + other + " have one region";
    }

    static Event event(Typing typing, Expr.Call call) {
        checkSeparate(typing, call);
        Calls calls = new Calls(typing, call);
        Signature signature = typing.signature(calls.callee);
        for (int i = 0; i < call.parts().size(); i++) {
            calls.match(signature.parameters.get(i), typing.type(call.parts().get(i)));
        }
        calls.match(signature.result(), typing.type(call));
        List<Slot> changes = new ArrayList<>();
        for (Slot slot : signature.changes) {
            changes.add(new Slot(requireNonNull(calls.substitution.get(slot.region())), slot.field()));
        }
        return new Event(call, signature.effect().map(calls.substitution::get), changes, calls.substitution);
    }

    private void match(Type formal, Type actual) {
        if (formal.find() instanceof Region region
                && actual instanceof Region image
                && substitution.putIfAbsent(region, image) == null) {
            typing.budget.poll();
            if (!images.add(image)) {
                List<Link> chain = new ArrayList<>(Blame.merging(image));
                chain.add(new Link(call.span(), "returns a new record in a region that the call uses for another"));
                throw new Rejection("two records of one call would share a region", chain, List.of());
            }
            region.children().forEach((name, child) -> match(child, image.field(name)));
        }
    }
}
