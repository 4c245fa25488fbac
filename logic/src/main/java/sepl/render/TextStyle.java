package sepl.render;

import org.jspecify.annotations.Nullable;
import sepl.document.Block.Picture;

/**
 * What a terminal, a pipe or a file can show, and what the user wants to see.
 *
 * @param unicode whether to write {@code ↦} for {@code |->}, and so on
 * @param colour whether to write ANSI colours
 * @param width the column at which lines are broken
 */
public record TextStyle(boolean unicode, boolean colour, int width, Pictures pictures) {
    /** ASCII syntax that reads back. */
    public static final TextStyle PLAIN = new TextStyle(false, false, 100);

    /** Which pictures to show, and how. */
    public enum Pictures {
        /** A notebook shows all as SVG. Text shows those that are not extras, as text. */
        AUTO,
        TEXT,
        SVG,
        DOT,
        /** Only those that a statement asks for by name. */
        OFF
    }

    public TextStyle(boolean unicode, boolean colour, int width) {
        this(unicode, colour, width, Pictures.AUTO);
    }

    public TextStyle withWidth(int other) {
        return new TextStyle(unicode, colour, other, pictures);
    }

    /** Null if the picture is to be left out. */
    @Nullable
    PictureFormat format(Picture picture, PictureFormat usual) {
        if (picture.purpose() == Picture.Purpose.SOURCE) {
            return PictureFormat.DOT;
        }
        return switch (pictures) {
            case AUTO -> picture.purpose() == Picture.Purpose.EXTRA && usual == PictureFormat.TEXT ? null : usual;
            case OFF -> picture.purpose() == Picture.Purpose.REQUESTED ? usual : null;
            case TEXT -> PictureFormat.TEXT;
            case SVG -> PictureFormat.SVG;
            case DOT -> PictureFormat.DOT;
        };
    }
}
