package sepl.regions.types;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.block.Rejection;
import sepl.block.Rejection.Link;
import sepl.document.Block;
import sepl.regions.syntax.Expr;
import sepl.regions.syntax.Syntax;
import sepl.regions.types.Holders.Holder;
import sepl.text.Span;

/** Says why a name is retired: the expression that did it, and the alias which that broke or made. */
public final class Blame {
    /** How a retired holder comes to be used. */
    enum Use {
        LATER,
        NEXT_ROUND,
        OPERAND
    }

    private final Typing typing;
    private final List<Holder> scope;
    private final List<Link> chain = new ArrayList<>();

    /** A way to the same data that is still allowed. */
    private @Nullable String instead;

    private List<Block> advice = List.of();

    public Blame(Typing typing, List<Holder> scope) {
        this.typing = typing;
        this.scope = scope;
    }

    /** Advice that is better than the usual, if there is any. */
    Blame advising(List<Block> better) {
        advice = better;
        return this;
    }

    Rejection retired(Holder holder, Span place, Use use) {
        String name = "`" + name(holder) + "`";
        List<Link> retiring = retiring(holder);
        List<Link> story = new ArrayList<>();
        story.add(new Link(
                holder.place,
                (holder.name == null ? "has" : "gives " + name) + " the region "
                        + typing.printer.name((Region) holder.type)));
        story.addAll(retiring);
        story.add(new Link(
                place,
                switch (use) {
                    case LATER -> "is used here";
                    case NEXT_ROUND -> "is used here, in the next round of the loop";
                    case OPERAND -> "still needs " + name + ", which was evaluated first";
                }));
        List<Block> notes = new ArrayList<>();
        if (use == Use.OPERAND) {
            notes.add(Block.say("Operands are evaluated from left to right. Bind the later one with `let` first."));
        } else if (!advice.isEmpty()) {
            notes.addAll(advice);
        } else if (instead != null) {
            notes.add(Block.say("The record that was written keeps its type, so " + instead + " may be used instead."));
        }
        notes.add(Pictures.of(Pictures.names(scope, holder), typing.printer, Effect.PURE)
                .picture());
        return new Rejection(name + " is used after it was retired", story, notes);
    }

    private static String name(Holder holder) {
        return holder.name == null ? Syntax.EXCERPTS.text(holder.place) : holder.name.name();
    }

    /** From the expression that retired a holder down to the assignment or allocation that is the cause. */
    public List<Link> retiring(Holder holder) {
        Event event = requireNonNull(holder.retiredBy());
        Region region = (Region) holder.type;
        List<String> path = requireNonNull(
                region.pathTo(event.effect().resets()::contains, event.effect().writes()));
        explain(event, region.at(path), Syntax.quoted(name(holder), path), "retires `" + name(holder) + "`: it ");
        return chain;
    }

    private void explain(Event first, Region firstReset, String firstName, String lead) {
        Event event = first;
        Region reset = firstReset;
        String name = firstName;
        Set<Region> seen = new HashSet<>();
        while (event.cause() instanceof Expr.Call call) {
            Region formal = key(event.mapping(), reset);
            Event inner = typing.signature(typing.program.callee(call)).causes.get(formal);
            String start = chain.isEmpty() ? lead : "";
            if (formal.origin == null || inner == null || !seen.add(formal)) {
                chain.add(new Link(call.span(), start + "returns a new record in the region of " + name));
                chain.addAll(merging(reset));
                return;
            }
            chain.add(new Link(call.span(), start + "resets " + name + ", which it knows as " + formal.quoted()));
            event = inner;
            reset = formal;
            name = formal.quoted();
        }
        String start = chain.isEmpty() ? lead : "";
        if (event.cause() instanceof Expr.Assign assign) {
            chain.add(new Link(assign.span(), start + alias(assign, event, reset, name)));
        } else {
            chain.add(new Link(event.cause().span(), start + "puts a new record in the region of " + name));
            chain.addAll(merging(reset));
        }
    }

    private String alias(Expr.Assign assign, Event event, Region reset, String name) {
        boolean replaced = event.mapping().containsValue(reset);
        Region before = replaced ? reset : requireNonNull(event.mapping().get(reset));
        for (Expr.Target target : assign.targets()) {
            List<String> path = typing.region(target.owner()).pathTo(before::equals, Set.of());
            if (path != null) {
                String field = Syntax.quoted(target.owner(), path);
                instead = chain.isEmpty() && isUsable(target.owner()) ? field : null;
                return !replaced
                        ? "makes an alias of " + name + " and " + field + ", whose regions differ"
                        : field.equals(name)
                                ? "puts another record in " + field
                                : "breaks the alias of " + name + " and " + field;
            }
        }
        throw new IllegalStateException("a replaced region lies below a target");
    }

    private boolean isUsable(Expr path) {
        return path instanceof Expr.Field field
                ? isUsable(field.owner())
                : path instanceof Expr.Variable variable
                        && scope.stream()
                                .anyMatch(
                                        holder -> variable.binder().equals(holder.name) && holder.retiredBy() == null);
    }

    private static Region key(Map<Region, Region> mapping, Region value) {
        return mapping.entrySet().stream()
                .filter(entry -> entry.getValue() == value)
                .findFirst()
                .orElseThrow()
                .getKey();
    }

    /** Why two records have one region, if a conditional is the reason. */
    static List<Link> merging(Region region) {
        Expr.If cause = region.mergedBy;
        return cause == null
                ? List.of()
                : List.of(new Link(cause.span(), "is why they share it: both branches must have one type"));
    }

    /** Why a signature repeats a region, if it does. */
    static List<Link> sharing(Region region) {
        Span cause = region.sharedBy;
        return cause == null ? List.of() : List.of(new Link(cause, "is why the signature repeats that region"));
    }
}
