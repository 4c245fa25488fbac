package sepl.ufrl.syntax;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A class. A generic class gives one of these for each list of type arguments that the program uses. */
public final class ClassType implements Type {
    private final String name;
    private final List<Type> arguments;
    private final int number;
    private final List<Field> fields = new ArrayList<>();

    ClassType(String name, List<Type> arguments, int number) {
        this.name = name;
        this.arguments = List.copyOf(arguments);
        this.number = number;
    }

    void add(String field, Type type) {
        fields.add(new Field(this, field, type, fields.size()));
    }

    String name() {
        return name;
    }

    List<Type> arguments() {
        return arguments;
    }

    /** Its place among the program's classes. */
    public int number() {
        return number;
    }

    public List<Field> fields() {
        return Collections.unmodifiableList(fields);
    }

    @Nullable
    Field field(String wanted) {
        return fields.stream()
                .filter(field -> field.name().equals(wanted))
                .findFirst()
                .orElse(null);
    }

    @Override
    public String toString() {
        return arguments.isEmpty()
                ? name
                : arguments.stream().map(Type::toString).collect(Collectors.joining(", ", name + "<", ">"));
    }
}
