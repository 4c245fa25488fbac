package sepl.sl.syntax.parse;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import sepl.budget.Budget;
import sepl.document.Block.Display;
import sepl.document.Notation;
import sepl.render.TextRenderer;
import sepl.render.TextStyle;
import sepl.sl.calculus.Calculus;
import sepl.sl.model.Model;
import sepl.sl.model.ModelParser;
import sepl.sl.model.ModelPrinter;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.syntax.ast.Transformer;
import sepl.sl.syntax.print.Printer;
import sepl.sl.testing.Generator;
import sepl.sl.testing.Generator.Feature;
import sepl.sl.testing.Syntax;
import sepl.text.Cursor;
import sepl.text.Source;
import sepl.text.Tokens;

/** Printing and then parsing is the identity, in both spellings and at any width. */
class PrinterPropertyTest {
    private static final Printer PRINTER = new Printer(Fields.PAIR, Budget.unlimited());

    private static String written(Notation notation, long seed) {
        return new TextRenderer(new TextStyle(seed % 2 == 0, false, 30 + (int) (seed % 70)))
                .render(List.of(new Display(notation)));
    }

    @Test
    void formulas() {
        Generator.seeds(3000).forEach(seed -> {
            Generator generator = new Generator(seed, 2, Feature.values());
            Formula some = generator.formula(4);
            Formula formula = seed % 5 == 0 ? new Transform(Transformer.SP, some, generator.command(2, true)) : some;
            String text = written(PRINTER.formula(formula), seed);
            assertThat(Syntax.formula(text, 2)).as(text).isEqualTo(formula);
        });
    }

    @Test
    void commands() {
        Generator.seeds(2000).forEach(seed -> {
            Command command = new Generator(seed, 2, Feature.ARITHMETIC, Feature.PRODUCTS).command(4, true);
            String text = written(PRINTER.command(command), seed);
            assertThat(Syntax.command(text, 2)).as(text).isEqualTo(command);
        });
    }

    @Test
    void sharedPartsPrintOnceAndReadBack() {
        long withLets = Generator.seeds(500)
                .filter(seed -> {
                    Generator generator = new Generator(seed, 2, Feature.QUANTIFIERS);
                    Formula written = new Transform(
                            generator.pick(List.of(Transformer.values())),
                            generator.formula(3),
                            generator.command(4, true));
                    Formula formula = new Calculus(Fields.PAIR, Budget.unlimited()).raw(written);
                    String text = written(PRINTER.formula(formula), seed);
                    assertThat(Syntax.formula(text, 2)).as(text).isEqualTo(formula);
                    return text.contains("let ");
                })
                .count();
        assertThat(withLets).isGreaterThan(50);
    }

    @Test
    void models() {
        Generator.seeds(1000).forEach(seed -> {
            Model model = new Generator(seed, 2).world().model(2);
            String text = new ModelPrinter(model).whole();
            Cursor in = new Cursor(
                    Tokens.of(new Source("test", written(new ModelPrinter(model).literal(), seed)), Spellings.LEXICON),
                    Budget.unlimited());
            assertThat(new ModelPrinter(new ModelParser(in, Fields.PAIR).literal()).whole())
                    .isEqualTo(text);
        });
    }
}
