package sepl.sl.syntax.ast;

/** One method for each kind of term, so that a pass which misses a kind does not compile. */
public interface TermVisitor<R> {
    R visitVariable(Term.Variable variable);

    R visitNumeral(Term.Numeral numeral);

    R visitTruth(Term.Truth truth);

    R visitNil(Term.Nil nil);

    R visitQuoted(Term.Quoted quoted);

    R visitWildcard(Term.Wildcard wildcard);

    R visitMinus(Term.Minus minus);

    R visitComplement(Term.Complement complement);

    R visitBinary(Term.Binary binary);

    R visitRead(Term.Read read);
}
