package sepl.block;

import sepl.document.Finding;
import sepl.text.Lexicon;

/** A logic with a language of its own, whose programs stand in a block, fill a notebook cell or fill a file. */
public interface Logic {
    /** The word before the block's brace. */
    String name();

    /** The ending of its files, with the dot. */
    String extension();

    /** Its symbols and comments, by which the block's closing brace is found. */
    Lexicon lexicon();

    /** Refuses a mode or an option that it does not have. */
    Finding answer(Request request);
}
