/**
 * Reads a student's file for its definitions and answers, whatever it was saved as. Start at {@link Submission}.
 */
package sepl.workspace.grading;
