package sepl.sl.model;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.sl.model.Value.Atom;
import sepl.sl.model.Value.Location;
import sepl.sl.model.Value.Simple;
import sepl.sl.syntax.ast.Fields;
import sepl.text.Cursor;
import sepl.text.Limits;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.TokenKind;
import sepl.text.Tokens;

/** Reads a model literal, {@code stack {x: l1} heap {l1: (3, nil)}}. */
public final class ModelParser {
    private final Cursor in;
    private final Fields fields;
    private final State state;
    private final Map<String, Location> locations = new HashMap<>();
    private final List<@Nullable String> names = new ArrayList<>();

    /** Locations numbered below this are the cells that the heap part names. */
    private int namedCells;

    public ModelParser(Cursor in, Fields fields) {
        this.in = in;
        this.fields = fields;
        this.state = new State(fields.count());
    }

    public static boolean startsLiteral(Tokens tokens, int at) {
        return (tokens.isWord(at, "stack") || tokens.isWord(at, "heap")) && tokens.is(at + 1, "{");
    }

    public Model literal() {
        declareCells();
        boolean heapFirst = part("heap", this::cell);
        part("stack", this::variable);
        if (!heapFirst) {
            part("heap", this::cell);
        }
        return state.model(
                new LocationNames(names.toArray(new String[0]), state.stack().keySet()));
    }

    /** A cell's name means that cell everywhere, also before the heap part has come to it. */
    private void declareCells() {
        Tokens tokens = in.tokens();
        int heap = in.atWord("stack") ? tokens.partner(in.position() + 1) + 1 : in.position();
        if (!tokens.isWord(heap, "heap") || !tokens.is(heap + 1, "{")) {
            return;
        }
        int end = tokens.partner(heap + 1) < 0 ? tokens.size() : tokens.partner(heap + 1);
        for (int at = heap + 2; at < end; at = Math.max(at, tokens.partner(at)) + 1) {
            in.budget().poll();
            if (tokens.kind(at) == TokenKind.NAME && tokens.is(at + 1, ":")) {
                String name = tokens.text(at);
                if (locations.put(name, newLocation(name)) != null) {
                    throw new Refusal("there are two cells at `" + name + "`", tokens.span(at), "remove or rename one");
                }
            }
        }
        namedCells = names.size();
    }

    private Location newLocation(@Nullable String name) {
        names.add(name);
        return state.newLocation();
    }

    private boolean part(String word, Runnable entry) {
        if (!in.atWord(word) || !in.symbol(1).equals("{")) {
            return false;
        }
        in.skip();
        items("}", entry);
        return true;
    }

    /** Items up to the closing bracket, with commas between them and perhaps after the last. */
    private void items(String closer, Runnable item) {
        int opener = in.position();
        in.skip();
        while (!in.at(closer) && !in.atEnd()) {
            item.run();
            if (!in.accept(",")) {
                break;
            }
        }
        if (in.kind() == TokenKind.NAME || in.kind() == TokenKind.NUMBER) {
            throw in.expected("`,` or `" + closer + "`", null);
        }
        in.close(closer, opener);
    }

    private void variable() {
        Span place = in.span();
        String name = in.name("a variable");
        in.expect(":", "write `stack {x: 1, y: nil}`");
        if (state.stack().put(name, value()) != null) {
            throw new Refusal("`" + name + "` is given a value twice", place, "remove one of them");
        }
    }

    private void cell() {
        if (in.kind() == TokenKind.NUMBER) {
            throw in.refuse("a location is a name, not a number", "write `l" + in.text() + "`");
        }
        String name = in.name("the name of a cell");
        in.expect(":", "write `heap {l1: (3, nil)}`");
        int start = in.position();
        List<Value> values = new ArrayList<>(fields.count());
        if (in.at("(")) {
            items(")", () -> values.add(value()));
        } else {
            values.add(value());
        }
        if (values.size() != fields.count()) {
            throw fields.wrongCount(values.size(), in.spanFrom(start), "give every field, as in `(3, nil)`");
        }
        state.put(requireNonNull(locations.get(name)), values.toArray(new Value[0]));
    }

    private Value value() {
        return switch (in.kind()) {
            case NUMBER -> Value.of(in.number());
            case ATOM -> new Atom(in.take());
            case NAME -> named(in.take());
            default -> symbolic();
        };
    }

    private Value named(String name) {
        Location location = locations.get(name);
        if (location != null && location.id() < namedCells) {
            return location;
        }
        Value earlier = state.stack().get(name);
        return earlier != null ? earlier : locations.computeIfAbsent(name, this::newLocation);
    }

    private Value symbolic() {
        if (in.at("[")) {
            return in.nested(this::list);
        }
        if (in.at("-") && in.kind(1) == TokenKind.NUMBER) {
            in.skip();
            return Value.of(in.number().negate());
        }
        if (in.accept("nil")) {
            return Simple.NIL;
        }
        if (in.at("true") || in.at("false")) {
            return Value.of(in.take().equals("true"));
        }
        throw in.expected(
                "a value",
                in.at("(")
                        ? "a cell stands in the heap, as in `stack {x: l1} heap {l1: (3, nil)}`"
                        : "a value is a number, `true`, `false`, `nil`, an atom, a location or a list");
    }

    private Value list() {
        if (fields.count() < 2 && !in.symbol(1).equals("]")) {
            throw in.refuse("a list needs cells with two fields or more", "name its cells in the heap part");
        }
        List<Location> nodes = new ArrayList<>();
        List<Value> elements = new ArrayList<>();
        items("]", () -> {
            if (names.size() >= Limits.CELLS) {
                throw Limits.tooManyCells(in.span());
            }
            nodes.add(newLocation(null));
            elements.add(value());
        });
        for (int i = 0; i < nodes.size(); i++) {
            Value[] cell = new Value[fields.count()];
            Arrays.fill(cell, Simple.NIL);
            cell[0] = elements.get(i);
            cell[cell.length - 1] = i + 1 < nodes.size() ? nodes.get(i + 1) : Simple.NIL;
            state.put(nodes.get(i), cell);
        }
        return nodes.isEmpty() ? Simple.NIL : nodes.get(0);
    }
}
