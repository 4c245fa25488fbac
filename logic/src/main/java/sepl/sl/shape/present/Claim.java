package sepl.sl.shape.present;

import sepl.document.Prose;
import sepl.sl.syntax.ast.Formula;

/**
 * Words about a shape, with the formula that they put into English. Every state of the shape satisfies the formula;
 * {@code ReadingPropertyTest} holds that. The converse is never claimed.
 */
record Claim(Prose words, Formula formula) {}
