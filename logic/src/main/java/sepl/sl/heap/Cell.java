package sepl.sl.heap;

import java.util.ArrayList;
import java.util.List;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Term;

/** A share of the cell at an address. Its layout is the number of its fields. */
public record Cell(Term address, List<Term> fields, Share share) implements Chunk {
    public static Cell whole(Term address, List<Term> fields) {
        return new Cell(address, fields, Share.WHOLE);
    }

    public Cell withField(int index, Term value) {
        List<Term> changed = new ArrayList<>(fields);
        changed.set(index, value);
        return new Cell(address, changed, share);
    }

    /** Whether the two must have different addresses if they stand in one symbolic heap. */
    public boolean excludes(Cell other) {
        return share.excludes(other.share);
    }

    /** The address, and then the fields. */
    @Override
    public List<Term> terms() {
        List<Term> terms = new ArrayList<>(fields.size() + 1);
        terms.add(address);
        terms.addAll(fields);
        return terms;
    }

    @Override
    public Cell withTerms(List<Term> terms) {
        return new Cell(terms.get(0), terms.subList(1, terms.size()), share);
    }

    @Override
    public boolean isAlike(Chunk other) {
        return other instanceof Cell cell && cell.fields.size() == fields.size() && cell.share == share;
    }

    @Override
    public Formula formula() {
        return switch (share) {
            case WHOLE -> new PointsTo(address, fields, true);
        };
    }
}
