package sepl.block;

import java.util.List;
import sepl.block.Rejection.Link;
import sepl.document.Finding;
import sepl.document.Prose;
import sepl.document.Verdict;
import sepl.text.Span;

/** Unwinds a run that has gone wrong. The last link of its chain is the expression that could not step. */
public final class Fault extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient List<Link> chain;

    public Fault(String message, List<Link> chain) {
        super(message, null, false, false);
        this.chain = List.copyOf(chain);
    }

    public Fault(String message, Span place, String part) {
        this(message, List.of(new Link(place, part)));
    }

    /** As a verdict, with its message and its chain. */
    public Finding finding(Verdict verdict, Excerpts excerpts) {
        return Finding.of(verdict).remarking(Prose.of(": " + getMessage())).then(Rejection.table(chain, excerpts));
    }
}
