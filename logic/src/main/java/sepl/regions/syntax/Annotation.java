package sepl.regions.syntax;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.text.Span;

/** A type that a program writes for a parameter or a result (Fig. 3). */
public sealed interface Annotation {
    /** {@code int}, {@code bool} or {@code unit}. */
    enum Scalar implements Annotation {
        INT,
        BOOL,
        UNIT
    }

    /** {@code 'a}: one type throughout a function's heading. */
    record Variable(String name, Span span) implements Annotation {}

    /**
     * A record, an array or a value of an abstract type.
     *
     * @param region its name, which stands for one record throughout a function's heading
     * @param isOpen whether it may have more fields, as when {@code ...} ends them or only the region is written
     */
    record Mutable(@Nullable String region, Map<String, Annotation> fields, boolean isOpen, Span span)
            implements Annotation {}
}
