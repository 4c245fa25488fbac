package sepl.ufrl.syntax;

import sepl.text.Span;

/** A term of a specification, and where it is written. */
public record Clause(Term term, Span span) {}
