package sepl.restrict.run;

import java.math.BigInteger;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.block.Binder;
import sepl.block.Integers;
import sepl.document.Glyph.Role;
import sepl.document.Notation;
import sepl.restrict.syntax.Expr;
import sepl.restrict.syntax.Syntax;

/** What an expression evaluates to. */
public sealed interface Value {
    Notation notation();

    /** An integer. */
    record Int(BigInteger number) implements Value {
        @Override
        public Notation notation() {
            return Integers.notation(number);
        }
    }

    /** The variables of one call. Each is bound at most once, so closures can share it. */
    final class Frame {
        final Map<Binder, Value> variables = new HashMap<>(4);
        final @Nullable Frame outer;

        Frame(@Nullable Frame outer) {
            this.outer = outer;
        }
    }

    /** A function, with the variables that it can see. */
    record Closure(Expr.Lam code, Frame frame) implements Value {
        @Override
        public Notation notation() {
            return Syntax.EXCERPTS.code(code.span());
        }
    }

    /** A location of the store. */
    final class Cell implements Value {
        /** Why a cell may not be used: a restrict of it is running, or the restrict that made it has ended. */
        record Poison(Expr.Restricted cause, boolean ended) {}

        public final String name;

        /** For the cell that a restrict has made, the one that it stands for. */
        public final @Nullable Cell original;

        Value content;

        @Nullable
        Poison poison;

        Cell(String name, Value content, @Nullable Cell original) {
            this.name = name;
            this.content = content;
            this.original = original;
        }

        public Value content() {
            return content;
        }

        public boolean isPoisoned() {
            return poison != null;
        }

        @Override
        public Notation notation() {
            return Notation.word(Role.LOCATION, name);
        }
    }
}
