/**
 * What each statement does once it is parsed: a handler asks the {@link Engines}, and words what they found. None
 * knows the session. Start at {@link JudgementHandler}.
 */
package sepl.workspace.handlers;
