package sepl.sl.entail.summary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import sepl.sl.heap.Cell;
import sepl.sl.heap.PureFact;
import sepl.sl.heap.SymbolicHeap;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Term;

/** Which terms are equal, unequal and allocated. Terms are numbered, and a copy shares the numbering. */
public final class Aliasing {
    private final Map<Term, Integer> numbers;
    private final List<Term> terms;
    private int[] parents;

    /** Pairs of numbers, laid end to end. */
    private int[] apart = {};

    private int[] allocated = {};
    private boolean contradicted;

    public Aliasing() {
        this(new HashMap<>(), new ArrayList<>(), new int[0]);
    }

    private Aliasing(Map<Term, Integer> numbers, List<Term> terms, int[] parents) {
        this.numbers = numbers;
        this.terms = terms;
        this.parents = parents;
    }

    public Aliasing copy() {
        Aliasing copy = new Aliasing(numbers, terms, parents.clone());
        copy.apart = apart;
        copy.allocated = allocated;
        copy.contradicted = contradicted;
        return copy;
    }

    public int number(Term term) {
        Integer known = numbers.get(term);
        if (known == null) {
            known = terms.size();
            numbers.put(term, known);
            terms.add(term);
        }
        return known;
    }

    public int find(int number) {
        int root = number;
        while (root < parents.length && parents[root] != 0) {
            root = parents[root] - 1;
        }
        return root;
    }

    /** The constant, or else one variable, that stands for all the terms equal to this one. */
    public Term representative(Term term) {
        return terms.get(find(number(term)));
    }

    public void equate(int first, int second) {
        int a = find(first);
        int b = find(second);
        if (a != b) {
            contradicted |= areApart(a, b);
            int gone = terms.get(a).isLiteral() ? b : a;
            parents = gone < parents.length ? parents : Arrays.copyOf(parents, terms.size());
            parents[gone] = 1 + a + b - gone;
        }
    }

    public void separate(int first, int second) {
        contradicted |= find(first) == find(second);
        apart = Arrays.copyOf(apart, apart.length + 2);
        apart[apart.length - 2] = first;
        apart[apart.length - 1] = second;
    }

    public void allocate(int number) {
        contradicted |= terms.get(find(number)).isLiteral() || isAllocated(number);
        allocated = Arrays.copyOf(allocated, allocated.length + 1);
        allocated[allocated.length - 1] = number;
    }

    public boolean isAllocated(int number) {
        int root = find(number);
        for (int each : allocated) {
            if (find(each) == root) {
                return true;
            }
        }
        return false;
    }

    public boolean areApart(int first, int second) {
        int a = find(first);
        int b = find(second);
        if (a == b) {
            return false;
        }
        if ((terms.get(a).isLiteral() || isAllocated(a)) && (terms.get(b).isLiteral() || isAllocated(b))) {
            return true;
        }
        for (int i = 0; i < apart.length; i += 2) {
            int one = find(apart[i]);
            if ((one == a || one == b) && find(apart[i + 1]) == a + b - one) {
                return true;
            }
        }
        return false;
    }

    /** Takes in the aliasing facts and the cells of a heap. Its other facts and its instances are passed over. */
    public void assume(SymbolicHeap heap) {
        for (PureFact fact : heap.facts()) {
            if (fact instanceof PureFact.Alias alias) {
                equate(number(alias.left()), number(alias.right()));
            } else if (fact instanceof PureFact.Apart differ) {
                separate(number(differ.left()), number(differ.right()));
            } else {
                contradicted |= Formulas.isFalse(fact.formula());
            }
        }
        for (Cell cell : heap.cells()) {
            if (cell.excludes(cell)) {
                allocate(number(cell.address()));
            }
        }
    }

    public boolean isConsistent() {
        return !contradicted;
    }
}
