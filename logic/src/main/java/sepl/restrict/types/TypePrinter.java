package sepl.restrict.types;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import sepl.block.Binder;
import sepl.document.Glyph.Layout;
import sepl.document.Glyph.Role;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.document.Symbol;
import sepl.restrict.types.Constraints.Exclusion;
import sepl.restrict.types.Edge.Flow;
import sepl.restrict.types.Node.Kind;
import sepl.restrict.types.Node.Mark;

/** Writes types and effects in the least solution. Locations are numbered as they are first shown. */
public final class TypePrinter {
    static final int DEEPEST_OUTLINE = 4;
    private static final int DEEPEST = 5;
    private static final int MOST_PARTS = 24;
    private static final int MOST_MEMBERS = 6;
    private static final int MOST_PRIMES = 3;

    private final Inference inference;
    private final Solution solution;
    private final Map<Node, String> names = new HashMap<>();
    private final Map<String, Integer> counts = new HashMap<>();
    private final Set<Node> shown = new LinkedHashSet<>();
    private int room;

    public TypePrinter(Inference inference) {
        this.inference = inference;
        this.solution = new Solution(inference.constraints.budget);
    }

    /** Without locations and effects, for a program that has no solution. */
    static String outline(Node type) {
        return outline(type, 0, false);
    }

    private static String outline(Node type, int depth, boolean tight) {
        if (depth > DEEPEST_OUTLINE) {
            return "...";
        }
        return switch (type.find().kind()) {
            case INT -> "int";
            case LOCK -> "lock";
            case PAIR ->
                "(" + outline(type.part(0), depth + 1, false) + ", " + outline(type.part(1), depth + 1, false) + ")";
            case REF -> "ref " + outline(type.part(1), depth + 1, true);
            case ARROW ->
                (tight ? "(" : "") + outline(type.part(0), depth + 1, true) + " -> "
                        + outline(type.part(2), depth + 1, false) + (tight ? ")" : "");
            default -> "_";
        };
    }

    /** The new location of a restrict is its old one with a prime. */
    Notation name(Node node) {
        Node key = node.find();
        shown.add(key);
        return Notation.word(key.kind() == Kind.LOCATION ? Role.LOCATION : Role.VARIABLE, text(key));
    }

    private String text(Node key) {
        String name = names.get(key);
        if (name == null) {
            Node old = key.restricts();
            String stem = old == null ? "" : text(old.find()).replace("'", "");
            int primes = old == null ? 0 : counts.merge(stem, 1, Integer::sum);
            if (old != null && primes <= MOST_PRIMES) {
                name = stem + "'".repeat(primes);
            } else {
                String letter = key.kind() == Kind.LOCATION ? "r" : key.kind() == Kind.EFFECT ? "e" : "t";
                name = letter + counts.merge(letter, 1, Integer::sum);
            }
            names.put(key, name);
        }
        return name;
    }

    public Notation type(Node type) {
        Notation.Builder out = new Notation.Builder();
        room = MOST_PARTS;
        write(type, 0, false, out);
        return out.build();
    }

    /** With its quantifiers, and the exclusions that each use must meet. */
    private Prose scheme(Scheme scheme) {
        shown.clear();
        Notation type = type(scheme.type());
        List<Node> quantified =
                shown.stream().filter(node -> node.level() > scheme.level()).toList();
        Notation.Builder out = new Notation.Builder();
        if (!quantified.isEmpty()) {
            out.add(Symbol.FORALL).commas(quantified, Layout.SPACE, node -> out.add(name(node)));
            out.add(Symbol.DOT, Layout.SPACE);
        }
        List<Prose> conditions = new ArrayList<>();
        for (Exclusion each : scheme.exclusions().stream().limit(MOST_MEMBERS).toList()) {
            conditions.add(Prose.of(excluded(each.location(), each.writesOnly(), effect(each.effect()))));
        }
        return Prose.of(out.add(type).build(), conditions.isEmpty() ? "" : " where ", Prose.list(conditions));
    }

    Notation excluded(Node location, boolean writesOnly, Notation set) {
        return new Notation.Builder()
                .add(member(location, writesOnly))
                .infix(Symbol.NOT_IN)
                .add(set)
                .build();
    }

    private void write(Node type, int depth, boolean tight, Notation.Builder out) {
        if (room-- <= 0 || depth > DEEPEST) {
            out.add(Symbol.ELLIPSIS);
        } else if (type.is(Kind.REF)) {
            out.word(Role.NAME, "ref").add(Symbol.OPEN_BRACKET).add(name(type.part(0)));
            write(type.part(1), depth + 1, true, out.add(Symbol.CLOSE_BRACKET, Layout.SPACE));
        } else if (type.is(Kind.ARROW)) {
            write(type.part(0), depth + 1, true, out.add(tight ? Notation.of(Symbol.OPEN_PAREN) : Notation.of()));
            Map<Node, Boolean> latent = members(type.part(1));
            out.space().add(latent.isEmpty() ? Notation.of() : Notation.of(Symbol.MINUS));
            out.add(latent.isEmpty() ? Notation.of() : set(latent)).add(Symbol.TO, Layout.SPACE);
            write(type.part(2), depth, false, out);
            out.add(tight ? Notation.of(Symbol.CLOSE_PAREN) : Notation.of());
        } else if (type.is(Kind.PAIR)) {
            write(type.part(0), depth + 1, false, out.add(Symbol.OPEN_PAREN));
            write(type.part(1), depth, false, out.add(Symbol.COMMA, Layout.SPACE));
            out.add(Symbol.CLOSE_PAREN);
        } else {
            out.add(type.isBase() ? Notation.word(Role.NAME, outline(type)) : name(type));
        }
    }

    private Notation effect(Node effect) {
        return set(members(effect));
    }

    public Notation effect(Inference.Judgement judgement) {
        Map<Node, Boolean> members = new LinkedHashMap<>();
        inference.constraints.forEachEdge(judgement.firstEdge(), judgement.endEdge(), edge -> {
            if (edge.to().equals(judgement.effect()) && members.size() <= MOST_MEMBERS) {
                (edge.flow() == Flow.INCLUDE
                                ? members(edge.from())
                                : Map.of(edge.from().find(), edge.flow() == Flow.WRITE))
                        .forEach((member, written) -> members.merge(member, written, Boolean::logicalOr));
            }
        });
        return set(members);
    }

    /** Each with whether it is written, under C's rule. */
    private Map<Node, Boolean> members(Node effect) {
        Map<Node, Boolean> members = new LinkedHashMap<>();
        for (Node member : solution.members(effect, node -> true, MOST_MEMBERS + 1)) {
            members.put(
                    member,
                    inference.variant.mod()
                            && member.is(Mark.WRITTEN)
                            && solution.search(member).writtenAt(effect) != null);
        }
        return members;
    }

    private Notation set(Map<Node, Boolean> members) {
        Notation.Builder out = new Notation.Builder().add(Symbol.OPEN_BRACE);
        out.commas(
                members.entrySet().stream().limit(MOST_MEMBERS).toList(),
                Layout.SPACE,
                each -> out.add(member(each.getKey(), each.getValue())));
        out.add(
                members.size() > MOST_MEMBERS
                        ? Notation.of(Symbol.COMMA, Layout.SPACE, Symbol.ELLIPSIS)
                        : Notation.of());
        return out.add(Symbol.CLOSE_BRACE).build();
    }

    /** Only C's rule tells writes apart. */
    private Notation member(Node member, boolean written) {
        return written && inference.variant.mod()
                ? new Notation.Builder()
                        .word(Role.NAME, "wr")
                        .add(Symbol.OPEN_PAREN)
                        .add(name(member))
                        .add(Symbol.CLOSE_PAREN)
                        .build()
                : name(member);
    }

    /** The type of a name that {@code let} binds. */
    public Prose of(Binder name) {
        Scheme scheme = inference.schemes.get(name);
        return scheme == null ? Prose.of(type(Objects.requireNonNull(inference.types.get(name)))) : scheme(scheme);
    }
}
