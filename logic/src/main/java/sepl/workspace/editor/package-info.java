/**
 * The built-in help, and what completion, highlighting and inspection know. Start at {@link Help} or {@link
 * Candidates}.
 */
package sepl.workspace.editor;
