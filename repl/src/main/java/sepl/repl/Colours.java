package sepl.repl;

import org.jline.reader.LineReader;
import org.jline.reader.impl.DefaultHighlighter;
import org.jline.utils.AttributedString;
import org.jline.utils.AttributedStringBuilder;
import org.jline.utils.AttributedStyle;
import sepl.document.Glyph.Role;
import sepl.workspace.Editor;

/** Colours a statement as it is typed, as its answer will be. */
final class Colours extends DefaultHighlighter {
    private final Editor editor;

    Colours(Editor editor) {
        this.editor = editor;
    }

    /** JLine's own highlighter shows searches and control characters, so those are left to it. */
    @Override
    public AttributedString highlight(LineReader reader, String buffer) {
        if (reader.getSearchTerm() != null || buffer.chars().anyMatch(c -> c != '\n' && Character.isISOControl(c))) {
            return super.highlight(reader, buffer);
        }
        AttributedStringBuilder text = new AttributedStringBuilder();
        int done = 0;
        for (Editor.Highlight part : editor.highlight(buffer)) {
            text.append(buffer, done, part.start())
                    .styled(style(part.role()), buffer.substring(part.start(), part.end()));
            done = part.end();
        }
        return text.append(buffer, done, buffer.length()).toAttributedString();
    }

    private static AttributedStyle style(Role role) {
        return switch (role) {
            case KEYWORD -> AttributedStyle.DEFAULT.foreground(AttributedStyle.MAGENTA);
            case CONSTANT -> AttributedStyle.DEFAULT.foreground(AttributedStyle.CYAN);
            case NAME -> AttributedStyle.BOLD;
            case VARIABLE, LOCATION -> AttributedStyle.DEFAULT;
        };
    }
}
