package sepl.workspace.script;

import org.jspecify.annotations.Nullable;
import sepl.text.Span;
import sepl.text.Tokens;

/**
 * The text of one statement.
 *
 * @param tokens null for a colon command, which reads its line itself
 * @param unfinished whether it ends inside a construct, or in an operator
 */
public record StatementText(Span span, @Nullable Tokens tokens, boolean unfinished) {}
