package sepl.ownership;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import sepl.block.Rest;
import sepl.document.Block;
import sepl.document.Glyph;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.document.Symbol;
import sepl.ownership.horn.Types;
import sepl.ownership.syntax.Instruction.Call;
import sepl.ownership.syntax.Instruction.Mark;
import sepl.ownership.syntax.Instruction.Point;
import sepl.ownership.syntax.Program;
import sepl.ownership.syntax.Syntax;
import sepl.ownership.syntax.Variable;

/** Shows a typing as the paper writes one: the type of each function, and the types that each statement changes. */
final class PaperTypes {
    /** So many statements, and so many functions, get their types shown. */
    static final int MOST = 40;

    private PaperTypes() {}

    static List<Block> blocks(Program program, Types types) {
        List<Block> blocks = new ArrayList<>();
        List<Integer> called = program.all(Call.class).stream()
                .map(Call::callee)
                .distinct()
                .sorted()
                .toList();
        for (int number : called.subList(0, Math.min(MOST, called.size()))) {
            Notation.Builder line = new Notation.Builder();
            line.word(Glyph.Role.NAME, program.routines().get(number).name()).infix(Symbol.COLON);
            blocks.add(new Block.Display(line.add(types.function(number)).build()));
        }
        blocks.addAll(Rest.counted(called.size() - blocks.size(), "function"));
        List<List<Prose>> rows = new ArrayList<>();
        types.changes().forEach(change -> addRows(change, rows));
        if (!rows.isEmpty()) {
            blocks.add(new Block.Table(List.of("line", "after", "type"), rows));
        }
        if (!blocks.isEmpty()) {
            blocks.add(0, Block.say("The types, as the paper writes them:"));
            blocks.addAll(Rest.counted(Math.max(0, program.all(Mark.class).size() - MOST), "statement"));
        }
        return blocks;
    }

    private static void addRows(Types.Change change, List<List<Prose>> rows) {
        boolean first = true;
        for (Map.Entry<Variable, Notation> entry : change.types().entrySet()) {
            Notation.Builder binding = new Notation.Builder();
            binding.word(Glyph.Role.VARIABLE, entry.getKey().name())
                    .add(Symbol.COLON)
                    .space();
            rows.add(List.of(
                    Prose.of(
                            first && change.mark().point() != Point.ELSE
                                    ? change.mark().span().line()
                                    : ""),
                    Prose.of(Notation.word(Glyph.Role.KEYWORD, first ? text(change.mark()) : "")),
                    Prose.of(binding.add(entry.getValue()).build())));
            first = false;
        }
    }

    private static String text(Mark mark) {
        String text = Syntax.EXCERPTS.text(mark.span());
        return switch (mark.point()) {
            case THEN -> text + " then";
            case ELSE -> "else";
            case JOIN -> "both branches";
            case ENTRY, BINDING, STATEMENT, RESULT -> text;
        };
    }
}
