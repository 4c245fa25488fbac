package sepl.block;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import sepl.document.Block;
import sepl.document.Finding;
import sepl.document.Prose;
import sepl.document.Verdict;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;

/** Unwinds a type checker, with the story of why the program has no type. */
public final class Rejection extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final int MOST_LINKS = 14;

    /** A piece of the program, and its part in the story. */
    public record Link(Span place, String part) {}

    private final transient List<Link> chain;
    private final transient List<Block> notes;

    /** The message is a sentence without a capital or a full stop. The chain is not empty. */
    public Rejection(String message, List<Link> chain, List<Block> notes) {
        super(message, null, false, false);
        this.chain = List.copyOf(chain);
        this.notes = List.copyOf(notes);
    }

    public static Rejection at(Span place, String message, String part, String... notes) {
        return new Rejection(
                message,
                List.of(new Link(place, part)),
                Stream.of(notes).map(Block::say).toList());
    }

    /** Where the story ends. */
    private Span place() {
        return chain.get(chain.size() - 1).place;
    }

    /** For a statement that does not ask for a type, and still cannot go on. */
    public Refusal refusal() {
        return new Refusal(String.valueOf(getMessage()), place(), chain.get(chain.size() - 1).part);
    }

    public Finding finding(Excerpts excerpts) {
        return Finding.of(Verdict.REJECTED)
                .remarking(Prose.of(": " + getMessage()))
                .then(table(chain, excerpts))
                .then(notes);
    }

    /** A row for each link. The middle of a long chain is counted. */
    public static Block table(List<Link> chain, Excerpts excerpts) {
        List<List<Prose>> rows = new ArrayList<>();
        int left = Math.max(0, chain.size() - MOST_LINKS);
        for (int i = 0; i < chain.size(); i++) {
            if (left > 0 && i == MOST_LINKS / 2) {
                rows.add(List.of(Prose.of(), Prose.of("..."), Prose.of(Spelling.count(left, "more step"))));
                i += left;
            }
            Link link = chain.get(i);
            rows.add(List.of(
                    Prose.of(Excerpts.place(link.place)), Prose.of(excerpts.quoted(link.place)), Prose.of(link.part)));
        }
        return new Block.Table(List.of(), rows);
    }
}
