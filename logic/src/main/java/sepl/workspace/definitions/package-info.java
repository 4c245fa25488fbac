/**
 * The names that a user has defined, the prelude below them, and the settings. Start at {@link Definitions}.
 */
package sepl.workspace.definitions;
