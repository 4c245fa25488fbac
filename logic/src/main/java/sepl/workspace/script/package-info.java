/**
 * Text before it is parsed: the words that start statements, where each statement ends, and what a file holds. Start
 * at {@link Splitter}.
 */
package sepl.workspace.script;
