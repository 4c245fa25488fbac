/**
 * The syntax trees of separation logic and its pointer language. Start at {@link sepl.sl.syntax.ast.Term},
 * {@link sepl.sl.syntax.ast.Formula} and {@link sepl.sl.syntax.ast.Command}. Each is sealed and has a visitor: add a
 * record, and the compiler lists the passes that must decide about it.
 */
package sepl.sl.syntax.ast;
