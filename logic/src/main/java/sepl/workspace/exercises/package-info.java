/**
 * What a sheet of exercises and an answer to one are. Start at {@link Exercise}. Marking runs statements, so it is in
 * {@code session}.
 */
package sepl.workspace.exercises;
