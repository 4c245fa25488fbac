package sepl.ufrl.syntax;

import java.util.List;
import sepl.text.Span;

/** The classes and routines of a block, and its client's statements. */
public record Program(List<ClassType> classes, List<Routine> routines, List<Statement> client, Span span) {
    public List<Field> fields() {
        return classes.stream().flatMap(type -> type.fields().stream()).toList();
    }
}
