package sepl.ufrl.syntax;

/** A field of a class. With an object of that class it makes a location. */
public record Field(ClassType owner, String name, Type type, int index) {}
