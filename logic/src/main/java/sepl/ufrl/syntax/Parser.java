package sepl.ufrl.syntax;

import java.util.List;
import java.util.Map;
import sepl.text.Cursor;
import sepl.text.Span;

/** Reads a program in two passes: its {@link Outline}, and then the client and each body, whose terms get their types. */
public final class Parser {
    private Parser() {}

    public static Program read(Cursor in, Span span) {
        Outline outline = new Outline(in);
        Map<Integer, Integer> declarations = outline.read();
        Linker linker = new Linker(in, outline);
        linker.linkPlain();
        in.moveTo(0);
        List<Statement> client = new StatementParser(new Context(in, linker, Map.of(), null)).client(declarations);
        return linker.program(client, span);
    }
}
