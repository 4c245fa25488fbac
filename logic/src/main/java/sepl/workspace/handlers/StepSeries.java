package sepl.workspace.handlers;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import sepl.document.Block;
import sepl.document.Block.Aside;
import sepl.document.Block.Steps;
import sepl.document.Finding;
import sepl.document.Prose;
import sepl.document.Step;

/** Steps to go through. Each is made with the engines of the statement that shows it. */
public record StepSeries(Block start, int total, BiFunction<Engines, Integer, Step> step) {
    public Finding all(Engines engines) {
        List<Step> steps = new ArrayList<>();
        for (int index = 0; index < total; index++) {
            steps.add(step.apply(engines, index));
        }
        return Finding.of(start, new Steps(steps, total));
    }

    public Finding first(Engines engines, Slideshow slideshow) {
        return slideshow.start(engines, total, this::slide).after(List.of(start));
    }

    private Finding slide(Engines engines, int index) {
        Finding finding = Finding.of(new Steps(List.of(step.apply(engines, index)), total));
        return index + 1 == total ? finding.then(new Aside(Prose.of("that is the result"))) : finding;
    }
}
