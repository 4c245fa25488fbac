package sepl.ufrl;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import sepl.text.Refusal;

/** The routines that a generated one may call. */
final class Library {
    private static final String CONSTRUCTOR = "method D(k: int) ensures this.v |-> k * this.os |-> []; { v := k; }";

    private final List<Draft> routines = new ArrayList<>();

    Library() {
        Map<String, Sort> parameters = new LinkedHashMap<>();
        parameters.put("x", Sort.C);
        parameters.put("t", Sort.INTS);
        add(new Draft(
                new Signature(Signature.Kind.PREDICATE, "lst", parameters, Sort.BOOL),
                List.of(
                        "reads fpt(lst(x, t));",
                        "{",
                        "(x = null => t = []) && (x != null => x.v |-> t[0] * x.n |-> ?y * lst(y, t[1..]))",
                        "}")));
    }

    void add(Draft routine) {
        routines.add(routine);
    }

    List<Signature> signatures() {
        return routines.stream().map(Draft::signature).toList();
    }

    List<Draft> methods() {
        return routines.stream()
                .filter(routine -> routine.signature().kind() == Signature.Kind.METHOD)
                .toList();
    }

    /** The classes, the drafts and the routines that they need. */
    String text(Draft... drafts) {
        return text("", drafts);
    }

    /** A program with these statements for its client. */
    String client(String statements) {
        return text(statements) + statements;
    }

    private String text(String client, Draft... drafts) {
        List<Draft> needed = new ArrayList<>(List.of(drafts));
        for (int i = routines.size() - 1; i >= 0; i--) {
            String call = routines.get(i).name() + "(";
            if (client.contains(call) || mentions(needed, call)) {
                needed.add(0, routines.get(i));
            }
        }
        return "class D { " + Sort.D.fields() + (mentions(needed, "new D(") ? " " + CONSTRUCTOR : "") + " }\n"
                + "class C { " + Sort.C.fields() + "\n" + texts(needed, true) + "}\n" + texts(needed, false);
    }

    /** Null if sepl refuses the program. */
    Fixture read(Draft... drafts) {
        try {
            return new Fixture(text(drafts));
        } catch (Refusal refusal) {
            return null;
        }
    }

    private static boolean mentions(List<Draft> drafts, String word) {
        return drafts.stream().flatMap(draft -> draft.lines().stream()).anyMatch(line -> line.contains(word));
    }

    private static String texts(List<Draft> drafts, boolean members) {
        return drafts.stream()
                .filter(draft -> draft.signature().isMember() == members)
                .map(Draft::text)
                .collect(Collectors.joining());
    }
}
