package sepl.restrict.syntax;

import java.util.List;
import sepl.block.Rejection;

/**
 * A program that has been read, in either notation.
 *
 * @param objections what the paper forbids in C before any type is inferred (§6); such a program can still be run
 * @param assumptions sentences on what is taken for granted of code that is not shown
 * @param runs false if it only declares things
 */
public record Program(
        Expr.Sequence body, boolean inC, List<Rejection> objections, List<String> assumptions, boolean runs) {
    public static Program of(Expr.Sequence body) {
        return new Program(body, false, List.of(), List.of(), true);
    }
}
