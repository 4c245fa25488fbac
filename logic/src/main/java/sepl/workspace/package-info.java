/**
 * The offered API: start at {@link Workspace}. {@link Editor} serves someone who is typing, and {@link Grader} marks
 * files. The folders below are internal; a statement goes through {@code script}, {@code statements}, {@code session}
 * and {@code handlers}.
 */
package sepl.workspace;
