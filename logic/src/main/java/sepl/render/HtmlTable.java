package sepl.render;

import java.util.List;
import java.util.function.Function;
import sepl.document.Block.Table;
import sepl.document.Prose;

/**
 * Writes a table whose columns each keep room for a short formula. Where the page is too narrow for that, {@code
 * table.css} sets the entries of a row one after another, each with its heading.
 */
final class HtmlTable {
    static final String CLASS = "sepl-table";

    /** The characters that a column keeps on one line, if it has as many. */
    private static final int ROOM = 24;

    /** In characters, with some to spare for code, whose letters are wider. */
    private static final int PADDING = 3;

    private static final double EM_PER_CHARACTER = 0.56;

    /** The widths, in em, for which the style sheet has a rule. */
    private static final List<Integer> WIDTHS = List.of(20, 28, 36, 44, 52, 64);

    private HtmlTable() {}

    static String of(Table table, Function<Prose, String> prose) {
        int[] room = room(table);
        StringBuilder html = new StringBuilder("<div class=\"" + CLASS + " sepl-needs-" + width(room) + "\"><table>");
        if (!table.headings().isEmpty()) {
            html.append("<thead><tr>");
            for (String heading : table.headings()) {
                html.append("<th style=\"text-align:left\">" + prose.apply(Prose.of(heading)) + "</th>");
            }
            html.append("</tr></thead>");
        }
        for (List<Prose> row : table.rows()) {
            html.append("<tr>");
            for (int i = 0; i < row.size(); i++) {
                html.append("<td style=\"text-align:left;max-width:none;min-width:");
                html.append((int) (room[i] * EM_PER_CHARACTER)).append("em\"");
                if (!table.headings().isEmpty() && !table.headings().get(i).isEmpty()) {
                    html.append(
                            " data-heading=\"" + Markup.escaped(table.headings().get(i)) + "\"");
                }
                html.append(">").append(prose.apply(row.get(i))).append("</td>");
            }
            html.append("</tr>");
        }
        return html.append("</table></div>").toString();
    }

    private static int[] room(Table table) {
        int[] room = new int[table.rows().isEmpty() ? 0 : table.rows().get(0).size()];
        for (List<Prose> row : table.rows()) {
            for (int i = 0; i < room.length; i++) {
                int heading =
                        table.headings().isEmpty() ? 0 : table.headings().get(i).length();
                room[i] = Math.min(
                        ROOM,
                        Math.max(
                                Math.max(room[i], heading),
                                row.get(i).toString().length()));
            }
        }
        return room;
    }

    /** The least of the known widths that has room for all columns, or 0 if none has. */
    private static int width(int[] room) {
        double needed = 0;
        for (int column : room) {
            needed += (column + PADDING) * EM_PER_CHARACTER;
        }
        for (int width : WIDTHS) {
            if (needed <= width) {
                return width;
            }
        }
        return 0;
    }
}
