package sepl.restrict;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import sepl.block.Fault;
import sepl.block.Fuel;
import sepl.block.Programs;
import sepl.block.Programs.Coverage;
import sepl.budget.Budget;
import sepl.restrict.run.Discipline;
import sepl.restrict.run.Interpreter;
import sepl.restrict.run.Modification;
import sepl.restrict.run.Poisoning;
import sepl.restrict.run.Value;
import sepl.restrict.run.Value.Cell;
import sepl.restrict.syntax.Expr;
import sepl.restrict.syntax.Parser;
import sepl.restrict.syntax.Program;
import sepl.restrict.syntax.Syntax;
import sepl.restrict.types.Variant;
import sepl.text.Span;

class RestrictPropertyTest {
    private static final Variant CORE = new Variant(false, false);
    private static final Variant POLY = new Variant(true, false);
    private static final Variant MOD = new Variant(false, true);
    private static final Variant BOTH = new Variant(true, true);

    /** {@code restrict} as {@code let}. */
    static final class Erased implements Discipline {
        @Override
        public Cell enter(Cell original, Cell copy, Expr.Restricted restricted) {
            return original;
        }

        @Override
        public void leave(Cell original, Cell copy, Expr.Restricted restricted) {}

        @Override
        public Cell access(Cell pointer, Expr access) {
            return pointer;
        }
    }

    /** Definition 2: an expression leaves no cell poisoned that it found sound. */
    private static final class SafeExtension implements Interpreter.Observer {
        private final Set<Cell> cells = new HashSet<>();
        private final Deque<List<Cell>> sound = new ArrayDeque<>();

        @Override
        public void touched(String rule, Span place, Cell cell, Interpreter run) {
            cells.add(cell);
        }

        @Override
        public void before(Expr expr) {
            sound.push(cells.stream().filter(cell -> !cell.isPoisoned()).toList());
        }

        @Override
        public void after(Expr expr, Value value) {
            if (sound.pop().stream().anyMatch(Cell::isPoisoned)) {
                throw new AssertionError(
                        "a cell is left poisoned by " + expr.span().text());
            }
        }
    }

    private static Expr.Sequence read(String text) {
        return Parser.read(Programs.cursor(text, Syntax.LEXICON));
    }

    private static boolean accepts(Expr.Sequence program, Variant variant) {
        try {
            return Restrict.accepts(Program.of(program), variant, Budget.unlimited());
        } catch (RuntimeException e) {
            throw new AssertionError(variant + ": " + program.span().text(), e);
        }
    }

    /** The value, the fault, or null if the steps ran out. */
    private static Object run(Expr.Sequence program, Discipline discipline, Interpreter.Observer observer) {
        try {
            return new Interpreter(discipline, new Fuel(Budget.unlimited(), 600), observer).run(program);
        } catch (Fault fault) {
            return fault;
        } catch (Fuel.Spent spent) {
            return null;
        }
    }

    @Test
    void anAcceptedProgramMeetsNoPoisonAndMeansWhatItWouldWithLet() {
        Coverage coverage = new Coverage();
        Programs.forSeeds(700, random -> {
            String text = new ProgramGenerator(random, random.nextInt(4) == 0)
                    .program()
                    .text();
            Expr.Sequence program = read(text);
            Object erased = run(program, new Erased(), Interpreter.Observer.NONE);
            assertThat(erased == null || erased instanceof Value.Int).as(text).isTrue();
            for (Variant variant : List.of(CORE, POLY, MOD, BOTH)) {
                boolean accepted = accepts(program, variant);
                Object result = variant.mod()
                        ? run(program, new Modification(Budget.unlimited()), Interpreter.Observer.NONE)
                        : run(program, new Poisoning(), accepted ? new SafeExtension() : Interpreter.Observer.NONE);
                if (accepted) {
                    assertThat(result).as("%s: %s", variant, text).isEqualTo(erased);
                }
                boolean tested = accepted && result != null && text.contains("restrict");
                coverage.note(variant + " rejects a faulty program", result instanceof Fault);
                coverage.note(
                        variant + " accepts a closure that reaches its own cell",
                        tested && text.contains("ref (fun n -> n)"));
                coverage.note(variant + " accepts recursion", tested && text.contains("(k - 1)"));
                coverage.note(variant + " accepts a declared effect", tested && text.contains("affects"));
            }
        });
        coverage.requireEach(3);
    }

    @Test
    void theGraphSearchAgreesWithPlainIteration() {
        Coverage coverage = new Coverage();
        Programs.forSeeds(300, random -> {
            String text = new ProgramGenerator(random, false).program().text();
            Expr.Sequence program = read(text);
            for (Variant variant : List.of(CORE, MOD)) {
                boolean accepted = accepts(program, variant);
                assertThat(accepted)
                        .as("%s: %s", variant, text)
                        .isEqualTo(PlainInference.accepts(program, variant.mod()));
                coverage.note(variant + " accepts", accepted && text.contains("restrict"));
                coverage.note(variant + " rejects", !accepted);
            }
        });
        coverage.requireEach(30);
    }

    @Test
    void eachOptionAcceptsMoreAndASchemeIsAsGoodAsACopyOfItsFunction() {
        Coverage coverage = new Coverage();
        Programs.forSeeds(350, random -> {
            ProgramGenerator.Term term = new ProgramGenerator(random, random.nextInt(4) == 0).program();
            Expr.Sequence program = read(term.text());
            boolean core = accepts(program, CORE);
            boolean poly = accepts(program, POLY);
            boolean mod = accepts(program, MOD);
            boolean both = accepts(program, BOTH);
            // A clause may be true only because a monomorphic function's parameter is mixed up with another location.
            boolean declares = term.text().contains("affects");
            assertThat((!core || mod) && (!poly || both)).as(term.text()).isTrue();
            assertThat(declares || ((!core || poly) && (!mod || both)))
                    .as(term.text())
                    .isTrue();
            Expr.Sequence expanded = read(term.expanded());
            assertThat(poly).as(term.text()).isEqualTo(accepts(expanded, POLY));
            assertThat(both).as(term.text()).isEqualTo(accepts(expanded, BOTH));
            coverage.note("only poly accepts", poly && !core);
            coverage.note("only mod accepts", mod && !core);
        });
        coverage.requireEach(5);
    }
}
