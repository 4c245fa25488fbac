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

    /** Where each region of the arguments, and each of the parameters, was first met. */
    private final Map<Region, Place> actuals = new HashMap<>();

    private final Map<Region, Place> formals = new HashMap<>();
    private final Map<Region, Region> substitution = new LinkedHashMap<>();
    private final Set<Region> images = new HashSet<>();

    private Calls(Typing typing, Expr.Call call) {
        this.typing = typing;
        this.call = call;
        this.callee = typing.program.callee(call);
    }

    /** Two parts of the arguments must be one region exactly where the parameters repeat one. */
    static void checkSeparate(Typing typing, Expr.Call call) {
        new Calls(typing, call).matchArguments();
    }

    private void matchArguments() {
        Signature signature = typing.signature(callee);
        for (int i = 0; i < call.parts().size(); i++) {
            if (typing.type(call.parts().get(i)) instanceof Region actual) {
                claim((Region) signature.parameters.get(i).find(), actual, new Place(i, Path.EMPTY));
            }
        }
    }

    private void claim(Region formal, Region actual, Place place) {
        typing.budget.poll();
        Region known = substitution.putIfAbsent(formal, actual);
        if (known == actual) {
            return;
        }
        if (known != null) {
            throw apart(formal, requireNonNull(formals.get(formal)), place);
        }
        formals.put(formal, place);
        images.add(actual);
        Place earlier = actuals.putIfAbsent(actual, place);
        if (earlier != null) {
            throw twice(earlier, place);
        }
        formal.children()
                .forEach((name, child) ->
                        claim(child, (Region) actual.field(name), new Place(place.position, place.path.then(name))));
    }

    private Rejection twice(Place first, Place second) {
        List<Block> notes = new ArrayList<>();
        notes.add(Block.say("A function is checked once, for the regions of its signature, and each call"
                + " must keep them apart, even if it only reads."));
        if (first.position != second.position && callee.types().isEmpty()) {
            notes.add(Block.say(
                    "If they are always one record, give them one region: write ",
                    annotated(first),
                    " and ",
                    annotated(second),
                    " in the heading."));
        }
        return new Rejection(
                "one record is passed to " + call.function().quoted() + " twice",
                List.of(
                        new Link(
                                callee.heading(),
                                "takes " + inside(first) + " and " + inside(second) + " to be different records"),
                        new Link(call.span(), "makes them an alias" + outside(first, second))),
                notes);
    }

    /** A parameter with a type that names the region at this place. */
    private String annotated(Place place) {
        List<String> path = place.path.fields();
        String type = "r";
        for (int i = path.size() - 1; i >= 0; i--) {
            type = "{" + path.get(i) + ": " + type + ", ...}";
        }
        return "`" + callee.parameters().get(place.position).name() + ": " + type + "`";
    }

    private Rejection apart(Region formal, Place first, Place second) {
        List<Link> chain = new ArrayList<>();
        chain.add(
                new Link(callee.heading(), "takes " + inside(first) + " and " + inside(second) + " to be one record"));
        chain.addAll(Blame.sharing(formal));
        chain.add(new Link(
                call.span(),
                "passes two: " + argument(first) + " and " + argument(second) + " have different regions"));
        return new Rejection(
                call.function().quoted() + " needs an alias that this call does not have",
                chain,
                List.of(Block.say(
                        "A function has one signature, which says exactly which of its records are the same.")));
    }

    private String argument(Place place) {
        return Syntax.quoted(call.parts().get(place.position), place.path.fields());
    }

    private String inside(Place place) {
        return Syntax.quoted(callee.parameters().get(place.position).name(), place.path.fields());
    }

    private String outside(Place first, Place second) {
        String one = argument(first);
        String other = argument(second);
        return one.equals(other) ? ": both are " + one : ": " + one + " and " + other + " have one region";
    }

    static Event event(Typing typing, Expr.Call call) {
        Calls calls = new Calls(typing, call);
        calls.matchArguments();
        Signature signature = typing.signature(calls.callee);
        calls.match(signature.result(), typing.type(call));
        List<Slot> changes = new ArrayList<>();
        for (Slot slot : signature.changes) {
            changes.add(new Slot(requireNonNull(calls.substitution.get(slot.region())), slot.field()));
        }
        return new Event(call, signature.effect().map(calls.substitution::get), changes, calls.substitution);
    }

    /** Extends the substitution to the new records of the result. */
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
