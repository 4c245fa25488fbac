package sepl.workspace.exercises;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.document.Block;
import sepl.sl.syntax.ast.Fields;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;

/** Some exercises, and the definitions that come with them. All other definitions of a sheet's file stay hidden. */
public final class Sheet {
    private final Map<String, Exercise> exercises = new LinkedHashMap<>();

    /** The statements that stand after {@code given}, and the names that they define. */
    private final List<Span> given = new ArrayList<>();

    private final Set<String> givenNames = new LinkedHashSet<>();
    /** The fields that are in use at the end of its file. */
    public Fields fields = Fields.PAIR;

    /** Null unless it is, or is being, read from a file as {@code :sheet} does. */
    public @Nullable Path file;

    public Collection<Exercise> exercises() {
        return exercises.values();
    }

    public boolean has(String name) {
        return exercises.containsKey(name);
    }

    public void add(Exercise exercise) {
        exercises.put(exercise.name(), exercise);
    }

    public void give(Span statement, Collection<String> names) {
        given.add(statement);
        givenNames.addAll(names);
    }

    public boolean gives(String name) {
        return givenNames.contains(name);
    }

    /** Reads the name of one of its exercises. */
    public Exercise find(Cursor in) {
        Span place = in.span();
        String name = in.name("the name of an exercise");
        Exercise exercise = exercises.get(name);
        if (exercise == null) {
            String close = Spelling.didYouMean(name, exercises.keySet());
            String otherwise =
                    exercises.isEmpty() ? "open a sheet first, with `:sheet FILE`" : "`:sheet` lists the exercises";
            throw new Refusal("there is no exercise `" + name + "`", place, close == null ? otherwise : close);
        }
        return exercise;
    }

    public List<Block> contents() {
        List<Block> blocks = new ArrayList<>(List.of(Block.say("exercises: ", quoted(exercises.keySet()))));
        if (!givenNames.isEmpty()) {
            blocks.add(Block.say("defined for you: ", quoted(givenNames)));
        }
        return blocks;
    }

    private static String quoted(Collection<String> names) {
        return Spelling.list(names.stream().map(name -> "`" + name + "`").toList(), "and");
    }

    public List<Span> given() {
        return given;
    }
}
