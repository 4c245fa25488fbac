package sepl.ufrl.syntax;

import java.util.ArrayList;
import java.util.List;
import sepl.text.Source;
import sepl.text.Span;

/** Builds a program for a logic without types, in which every object has the same fields and any value may be one. */
public final class Untyped {
    private final ClassType value = new ClassType("value", List.of(), 0);
    private final List<Routine> predicates = new ArrayList<>();

    public Untyped(List<String> fields) {
        fields.forEach(field -> value.add(field, value));
    }

    public Field field(int index) {
        return value.fields().get(index);
    }

    public Var variable(String name) {
        return new Var(name, value, Var.Role.LOGICAL);
    }

    /** A predicate that can be called at once, and is defined later. */
    public Routine declare(String name, List<String> parameters) {
        Routine predicate = new Routine(
                Routine.Kind.PREDICATE,
                name,
                new Source(name, name).span(0, name.length()),
                null,
                parameters.stream().map(this::variable).toList(),
                null);
        predicates.add(predicate);
        return predicate;
    }

    public void define(Routine predicate, Term body) {
        predicate.define(Contract.NONE, List.of(), body);
    }

    public Program program(Span span) {
        return new Program(List.of(value), List.copyOf(predicates), List.of(), span, List.of());
    }
}
