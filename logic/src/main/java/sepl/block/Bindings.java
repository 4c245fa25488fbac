package sepl.block;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.text.Refusal;
import sepl.text.Spelling;

/** The names in scope while a program is read, each with its innermost meaning. */
public final class Bindings<T> {
    private record Hidden<T>(String name, @Nullable T meaning) {}

    private final Map<String, T> visible = new LinkedHashMap<>();
    private final List<Hidden<T>> hidden = new ArrayList<>();
    private int depth;

    public void bind(String name, T meaning) {
        T before = visible.put(name, meaning);
        if (depth > 0) {
            hidden.add(new Hidden<>(name, before));
        }
    }

    /** Forgets afterwards whatever the work has bound. */
    public <R> R scoped(Supplier<R> work) {
        int size = hidden.size();
        depth++;
        R result = work.get();
        depth--;
        while (hidden.size() > size) {
            Hidden<T> last = hidden.remove(hidden.size() - 1);
            visible.compute(last.name, (name, inner) -> last.meaning);
        }
        return result;
    }

    public boolean has(String name) {
        return visible.containsKey(name);
    }

    /** Refuses a name that is not bound, with this mend unless another name is close. */
    public T meaning(Binder use, String mend) {
        T meaning = visible.get(use.name());
        if (meaning == null) {
            String close = Spelling.didYouMean(use.name(), visible.keySet());
            throw new Refusal(use.quoted() + " is not defined", use.span(), close == null ? mend : close);
        }
        return meaning;
    }
}
