package sepl.regions.syntax;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.block.Binder;
import sepl.block.Bindings;
import sepl.block.Excerpts;
import sepl.block.Problems;
import sepl.block.Rejection;
import sepl.document.Block;
import sepl.text.Span;

/** What each name means while a program is read. It keeps the language first-order. */
final class Names {
    private static final String FIRST_ORDER = "The paper's functions are global and first-order, so that a signature"
            + " lists every region that a call can reach. A closure would hold records that its type does not show,"
            + " and nothing could retire it.";

    /** A variable of the function at this depth, or a function with this many parameters. */
    private record Meaning(Binder binder, boolean isFunction, int number) {}

    private final Bindings<Meaning> bindings = new Bindings<>();
    private final Deque<Binder> enclosing = new ArrayDeque<>();

    private final Deque<String> defining = new ArrayDeque<>();

    /** Reads the value of a variable, which is not in scope there. */
    <R> R valueOf(@Nullable Binder variable, Supplier<R> work) {
        defining.push(variable == null ? "_" : variable.name());
        R result = work.get();
        defining.pop();
        return result;
    }

    <R> R scoped(Supplier<R> work) {
        return bindings.scoped(work);
    }

    <R> R inside(Binder function, Supplier<R> work) {
        enclosing.push(function);
        R result = bindings.scoped(work);
        enclosing.pop();
        return result;
    }

    void bindVariable(Binder name) {
        bindings.bind(name.name(), new Meaning(name, false, enclosing.size()));
    }

    void bindFunction(Binder name, int parameters) {
        bindings.bind(name.name(), new Meaning(name, true, parameters));
    }

    boolean has(String name) {
        return bindings.has(name);
    }

    Binder variable(Binder use) {
        Meaning meaning = bindings.meaning(
                use,
                use.name().equals("result")
                        ? "`result` has a meaning only in `ensures`"
                        : defining.contains(use.name())
                                ? "its `let` has not ended yet: a definition ends with `in`, not with `;`"
                                : "bind it first, with `let " + use.name() + " = ... in`");
        if (meaning.isFunction) {
            throw functionAsValue(use.span());
        }
        if (meaning.number < enclosing.size()) {
            String function = enclosing.element().quoted();
            throw new Rejection(
                    function + " would be a closure, and the paper has none",
                    List.of(
                            new Rejection.Link(meaning.binder.span(), "is bound outside " + function),
                            new Rejection.Link(use.span(), "is used inside; make it a parameter of " + function)),
                    List.of(Block.say(FIRST_ORDER)));
        }
        return meaning.binder;
    }

    Binder function(Binder use, int arguments) {
        boolean itself =
                enclosing.stream().limit(1).anyMatch(name -> name.name().equals(use.name()));
        Meaning meaning = bindings.meaning(
                use,
                itself
                        ? "a function that calls itself starts with `let rec`"
                        : "define it first, with `let " + use.name() + "(x) = ... in`");
        if (!meaning.isFunction) {
            throw Rejection.at(
                    use.span(),
                    use.quoted() + " is a variable, and the paper has no functions as values",
                    "is called here; call a function that `let f(x) = ...` defines",
                    FIRST_ORDER);
        }
        if (meaning.number != arguments) {
            throw Problems.arity(
                    use.name(),
                    meaning.number,
                    arguments,
                    use.span(),
                    "it is defined at " + Excerpts.place(meaning.binder.span()));
        }
        return meaning.binder;
    }

    static Rejection functionAsValue(Span place) {
        return Rejection.at(
                place,
                "a function is used as a value, and the paper has no closures",
                "can only be defined, as in `let f(x) = ... in`, and called",
                FIRST_ORDER);
    }
}
