package sepl.render;

import java.util.ArrayList;
import java.util.List;
import sepl.document.Block;
import sepl.document.Block.Display;
import sepl.document.Block.Picture;
import sepl.document.Glyph;
import sepl.document.Glyph.Role;
import sepl.document.Glyph.Word;
import sepl.document.Step;

/** Chooses the notes of a step that are worth their room. */
final class StepNotes {
    private static final Word START_OF_A_MODEL = new Word(Role.KEYWORD, "stack");

    private StepNotes() {}

    /** All but the literal of a model whose picture follows it, and is drawn in this style. */
    static List<Block> shown(Step step, TextStyle style, PictureFormat usual) {
        List<Block> shown = new ArrayList<>();
        for (Block note : step.notes()) {
            if (note instanceof Picture picture && !shown.isEmpty() && isModel(shown.get(shown.size() - 1))) {
                PictureFormat format = style.format(picture, usual);
                if (format == PictureFormat.SVG || format == PictureFormat.TEXT) {
                    shown.remove(shown.size() - 1);
                }
            }
            shown.add(note);
        }
        return shown;
    }

    private static boolean isModel(Block block) {
        if (block instanceof Display display) {
            for (Glyph glyph : display.notation().glyphs()) {
                if (!(glyph instanceof Glyph.Layout)) {
                    return glyph.equals(START_OF_A_MODEL);
                }
            }
        }
        return false;
    }
}
