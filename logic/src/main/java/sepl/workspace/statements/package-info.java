/**
 * The tree of a statement, and its parser. Start at {@link Statement}, then {@link StatementParser}. A new statement
 * is a word in {@code StatementWord}, a case in that parser, a record, and a method of {@link StatementVisitor}.
 */
package sepl.workspace.statements;
