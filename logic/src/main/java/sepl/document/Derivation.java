package sepl.document;

import java.util.List;

/**
 * A claim and what it rests on: an explanation, a proof or a typing derivation.
 *
 * @param rule the name of the rule that gives the claim, or the empty string in an explanation
 */
public record Derivation(Prose claim, String rule, List<Derivation> premises) {
    public Derivation {
        premises = List.copyOf(premises);
    }

    public static Derivation because(Prose claim, List<Derivation> premises) {
        return new Derivation(claim, "", premises);
    }

    /** A claim about some notation. If its one reason starts by naming the same, that reason says it all. */
    public static Derivation about(Notation subject, String claim, List<Derivation> reasons) {
        boolean said = reasons.size() == 1 && reasons.get(0).claim.toString().startsWith(subject + " ");
        return said ? reasons.get(0) : because(Prose.of(subject, claim), reasons);
    }

    public static Derivation leaf(Object... parts) {
        return because(Prose.of(parts), List.of());
    }
}
