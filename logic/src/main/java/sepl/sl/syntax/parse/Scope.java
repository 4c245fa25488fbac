package sepl.sl.syntax.parse;

import java.util.Collection;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.ast.Definition;
import sepl.sl.syntax.ast.Fields;
import sepl.text.Span;

/** What a parser may know of the statements before it. */
public interface Scope {
    Fields fields();

    /** The definition of a name, if there is one. One that exists but cannot be used is refused. */
    @Nullable
    Definition find(String name, Span place);

    /** The names that a misspelt one may have been meant for. */
    Collection<String> names();
}
