package sepl.ufrl.verify;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sepl.smt.Expr;
import sepl.ufrl.syntax.ClassType;
import sepl.ufrl.syntax.Type;
import sepl.ufrl.syntax.Type.MapOf;
import sepl.ufrl.syntax.Type.SeqOf;

/**
 * The heaps that the solver is asked about: all of them, for a proof, or those up to a size, for a countermodel. The two
 * differ in how they treat quantifiers, sequences, maps and recursion.
 */
interface World {
    Expr NULL = Expr.number(0);

    /** Declares {@code sequences} or {@code maps}. */
    Expr theory(String name);

    /** Declares what a script needs, and no more, since unused axioms slow every question. */
    default List<Expr> prelude(List<Expr> script) {
        List<Expr> prelude = new ArrayList<>(
                List.of(Expr.symbol("(declare-sort Reg 0) (declare-fun reg.has (Reg Int Int Int) Bool)")));
        boolean maps = script.stream()
                .anyMatch(command ->
                        command.contains(part -> part.is("Mp") || part.head().startsWith("mp.")));
        if (maps
                || script.stream()
                        .anyMatch(command -> command.contains(
                                part -> part.is("Sq") || part.head().startsWith("sq.")))) {
            prelude.add(theory("sequences"));
        }
        if (maps) {
            prelude.add(theory("maps"));
        }
        return prelude;
    }

    /** The claim holds of every number that can stand for an object of the class, null too. */
    Expr everyObject(ClassType type, UnaryOperator<Expr> claim);

    /** The claim holds of every value of the sort. It is true outside the candidates, if there are any. */
    Expr every(Expr sort, @Nullable Supplier<List<Expr>> candidates, UnaryOperator<Expr> claim);

    /** The most elements that a sequence or a map has, where there is such a limit. */
    int capacity();

    /** What is so of every value of the type here. */
    Expr limits(Type type, Expr value);

    /** Applies an equation's symbol, which can be unfolded as often as the depth says. Null is the usual depth. */
    Expr apply(String symbol, @Nullable Expr depth, List<Expr> arguments);

    /**
     * Gives the name of a function of these parameters. Its value is the map from each key that passes the guard, all of
     * which are among the candidates. Its definition waits in {@link #definitions}.
     *
     * @param size the number of those keys, where that is known
     */
    String map(
            List<Expr> parameters,
            Supplier<List<Expr>> candidates,
            UnaryOperator<Expr> guard,
            UnaryOperator<Expr> value,
            @Nullable Expr size);

    /** Hands over the commands that must come before any that uses what has been encoded since the last call. */
    List<Expr> definitions();

    /** A name that has not been used. */
    Expr fresh(String prefix);

    static Expr sort(Type type) {
        return type == Type.Basic.BOOL
                ? Expr.BOOL
                : type == Type.Basic.REGION
                        ? Expr.symbol("Reg")
                        : type instanceof SeqOf
                                ? Expr.symbol("Sq")
                                : type instanceof MapOf ? Expr.symbol("Mp") : Expr.INT;
    }

    static Expr arrayOf(Expr sort) {
        return Expr.apply("Array", Expr.INT, sort);
    }

    static Expr choose(Expr condition, Expr then, Expr otherwise) {
        return then.equals(otherwise) ? then : Expr.choice(condition, then, otherwise);
    }

    static Expr same(Expr left, Expr right) {
        return left.equals(right) ? Expr.TRUE : Expr.equal(left, right);
    }

    static Expr assertion(Expr fact) {
        return Expr.apply("assert", fact);
    }

    /** The text of a file beside this class, as one command. */
    static Expr resource(String name) {
        try (InputStream in = requireNonNull(World.class.getResourceAsStream(name))) {
            return Expr.symbol(new String(in.readAllBytes(), StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
