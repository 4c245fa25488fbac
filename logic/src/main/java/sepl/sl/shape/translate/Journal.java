package sepl.sl.shape.translate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.document.Notation;
import sepl.sl.shape.domain.Shape;
import sepl.sl.shape.translate.ShapeFinder.Stage;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.print.Printer;
import sepl.text.Limits;

/** The stages by which a shape is built, for those who want to see them. */
public final class Journal {
    static final int WIDTH = 120;

    final List<Stage> stages = new ArrayList<>();

    /** How many stages came after the last one kept. */
    int omitted;

    private final @Nullable Printer printer;
    private int muted;

    /** Without a printer it keeps nothing. */
    public Journal(@Nullable Printer printer) {
        this.printer = printer;
    }

    void add(String rule, Formula formula, String note, Shape shape) {
        add(rule, own -> own.formula(formula), note, shape);
    }

    void add(String rule, Command command, String note, Shape shape) {
        add(rule, own -> own.heading(command), note, shape);
    }

    private void add(String rule, Function<Printer, Notation> subject, String note, Shape shape) {
        if (printer != null && muted == 0) {
            if (stages.size() < Limits.SHOWN) {
                stages.add(new Stage(rule, subject.apply(printer).shortened(WIDTH), note, shape));
            } else {
                omitted++;
            }
        }
    }

    /** Does work whose own stages would only be in the way. */
    <T> T quietly(Supplier<T> work) {
        muted++;
        try {
            return work.get();
        } finally {
            muted--;
        }
    }
}
