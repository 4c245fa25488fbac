package sepl.ufrl.syntax;

import java.util.List;
import sepl.text.Diagnostic;
import sepl.text.Span;

/** The classes and routines of a block, its client's statements, and what may not mean what it seems to. */
public record Program(
        List<ClassType> classes, List<Routine> routines, List<Statement> client, Span span, List<Diagnostic> warnings) {
    public List<Field> fields() {
        return classes.stream().flatMap(type -> type.fields().stream()).toList();
    }
}
