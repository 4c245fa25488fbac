package sepl.sl.eval.machine;

import sepl.sl.model.Model;
import sepl.sl.syntax.ast.Formula.Wand;

/** Settles a wand whose extensions cannot all be tried. */
public interface WandProver {
    WandProver NONE = (model, wand) -> false;

    /** True only if the wand certainly holds of the model. */
    boolean proves(Model model, Wand wand);
}
