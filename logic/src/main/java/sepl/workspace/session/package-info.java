/**
 * Runs sources against a session. Start at {@link Script}, which parses each statement and gives it to a {@link
 * StatementRunner}. The statements that run others, such as {@code :load} and {@code answer}, are handled here.
 */
package sepl.workspace.session;
