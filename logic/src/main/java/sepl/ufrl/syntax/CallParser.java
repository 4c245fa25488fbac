package sepl.ufrl.syntax;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import sepl.block.Problems;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.ufrl.syntax.Outline.Heading;
import sepl.ufrl.syntax.Outline.TypeName;
import sepl.ufrl.syntax.Statement.Assign;
import sepl.ufrl.syntax.Statement.Invoke;
import sepl.ufrl.syntax.Statement.New;
import sepl.ufrl.syntax.Term.Binder;
import sepl.ufrl.syntax.Term.Call;
import sepl.ufrl.syntax.Term.Quantified;

/** Reads calls and {@code new}. In code they become statements, and the term gets a temporary with their result. */
final class CallParser {
    private final Context context;
    private final Cursor in;
    private final TermParser terms;

    /** The token after the statement being read. A call that ends there needs no result. */
    int statementEnd = -1;

    CallParser(Context context, TermParser terms) {
        this.context = context;
        this.in = context.in;
        this.terms = terms;
    }

    /** A call without a receiver: of a member of {@code this}, or of a routine outside every class. */
    Term bare() {
        int start = in.position();
        Span name = Outline.name(in, "a name");
        int count = argumentCount();
        Var self = context.find("this", null);
        List<Routine> members = ownMembers();
        Routine member = pick(members, name.text(), count);
        if (self != null && member != null) {
            return call(member, self, start);
        }
        Heading global = pickGlobal(name.text(), count);
        if (global != null) {
            return global(global, start);
        }
        Map<String, Integer> known = arities(members);
        context.linker
                .globals()
                .forEach(heading ->
                        known.put(heading.name().text(), heading.parameters().size()));
        throw missing(name, known, count, "there is no method, predicate, function or lemma `" + name.text() + "`");
    }

    /** Whether such a call starts here, of a routine that the program declares. */
    boolean isAtBare() {
        int start = in.position();
        if (!in.symbol(1).equals("(") || in.tokens().partner(start + 1) < 0) {
            return false;
        }
        String name = in.take();
        int count = argumentCount();
        in.moveTo(start);
        return pick(ownMembers(), name, count) != null || pickGlobal(name, count) != null;
    }

    private List<Routine> ownMembers() {
        ClassType owner = context.routine == null ? null : context.routine.owner();
        return owner == null ? List.of() : context.linker.members(owner);
    }

    private @Nullable Heading pickGlobal(String name, int count) {
        return context.linker.globals().stream()
                .filter(heading -> heading.name().text().equals(name)
                        && heading.parameters().size() == count)
                .findFirst()
                .orElse(null);
    }

    Term member(Term receiver, ClassType type, int start) {
        Span name = Outline.name(in, "a name");
        List<Routine> members = context.linker.members(type);
        Routine routine = pick(members, name.text(), argumentCount());
        if (routine == null) {
            throw missing(
                    name, arities(members), argumentCount(), "`" + type + "` has no method `" + name.text() + "`");
        }
        return call(routine, receiver, start);
    }

    private static Map<String, Integer> arities(List<Routine> members) {
        Map<String, Integer> known = new LinkedHashMap<>();
        members.forEach(member -> known.put(member.name(), member.parameters().size() - 1));
        return known;
    }

    private static Refusal missing(Span name, Map<String, Integer> known, int count, String message) {
        Integer wanted = known.get(name.text());
        return wanted == null
                ? new Refusal(message, name, Spelling.didYouMean(name.text(), known.keySet()))
                : Problems.arity(name.text(), wanted, count, name, null);
    }

    private static @Nullable Routine pick(List<Routine> members, String name, int count) {
        return members.stream()
                .filter(member ->
                        member.name().equals(name) && member.parameters().size() == count + 1)
                .findFirst()
                .orElse(null);
    }

    private int argumentCount() {
        int closer = in.tokens().partner(in.position());
        if (closer < 0) {
            throw in.refuse("this `(` is never closed", "add the `)`");
        }
        int count = closer == in.position() + 1 ? 0 : 1;
        for (int at = in.position() + 1;
                at < closer;
                at = Math.max(at, in.tokens().partner(at)) + 1) {
            count += in.tokens().is(at, ",") ? 1 : 0;
        }
        return count;
    }

    private Term global(Heading heading, int start) {
        Map<String, Type> learnt = new HashMap<>();
        List<Term> arguments = new ArrayList<>();
        List<Span> spans = arguments(heading.kind(), heading.parameters().size(), arguments, index -> {
            TypeName pattern = heading.parameters().get(index).type();
            Term argument = terms.any(context.linker.known(heading, pattern, learnt));
            context.linker.infer(heading, pattern, argument.type(), learnt);
            return argument;
        });
        return finish(context.linker.global(heading, learnt), arguments, spans, start);
    }

    private Term call(Routine routine, Term receiver, int start) {
        if (routine.kind() == Routine.Kind.CONSTRUCTOR) {
            throw new Refusal(
                    "a constructor runs only on a new object",
                    in.spanFrom(start),
                    "write `new " + routine.name() + "(...)`");
        }
        List<Term> arguments = new ArrayList<>(List.of(receiver));
        return finish(routine, arguments, afterReceiver(routine, arguments), start);
    }

    private List<Span> afterReceiver(Routine routine, List<Term> arguments) {
        return arguments(
                routine.kind(),
                routine.parameters().size() - 1,
                arguments,
                index -> terms.any(routine.parameters().get(index + 1).type()));
    }

    private List<Span> arguments(Routine.Kind kind, int count, List<Term> arguments, IntFunction<Term> rule) {
        boolean ghost = kind == Routine.Kind.LEMMA && context.place == Context.Place.CODE;
        List<Span> spans = new ArrayList<>();
        int opener = in.position();
        in.skip();
        for (int i = 0; i < count; i++) {
            if (i > 0) {
                in.expect(",", null);
            }
            int start = in.position();
            int index = i;
            context.next(
                    arguments,
                    () -> context.at(
                            ghost ? Context.Place.TWO_STATES : context.place,
                            context.binding,
                            () -> rule.apply(index)));
            spans.add(in.spanFrom(start));
        }
        in.close(")", opener);
        return spans;
    }

    private void fit(Routine routine, List<Term> arguments, List<Span> spans) {
        int skipped = arguments.size() - spans.size();
        for (int i = skipped; i < arguments.size(); i++) {
            arguments.set(
                    i, context.fit(arguments.get(i), routine.parameters().get(i).type(), spans.get(i - skipped)));
        }
    }

    private Term finish(Routine routine, List<Term> arguments, List<Span> spans, int start) {
        fit(routine, arguments, spans);
        Span span = in.spanFrom(start);
        boolean alone = in.position() == statementEnd;
        if (routine.kind() == Routine.Kind.PREDICATE) {
            context.onlyInSpecifications("a predicate", span);
        } else if (routine.result() == null && !alone) {
            throw new Refusal("`" + routine.name() + "` has no result", span, "call it in a statement of its own");
        }
        boolean observes = routine.result() != null && context.place != Context.Place.CODE;
        if (routine.kind().isDefinition() || observes) {
            routine.observe();
            return closed(new Call(routine, List.copyOf(arguments)));
        }
        if (context.routine != null
                && context.isGhost()
                && (routine.kind() != Routine.Kind.LEMMA || context.routine.kind() != Routine.Kind.LEMMA)) {
            throw new Refusal(
                    "a " + context.routine.kind().word() + " cannot call a "
                            + routine.kind().word(),
                    span,
                    null);
        }
        Var result = context.temporary(routine.type());
        context.statements.add(
                new Invoke(routine.result() == null ? null : result, routine, List.copyOf(arguments), span));
        return result;
    }

    /** In a predicate's arguments, {@code _} means "for some value", whatever stands around the call. */
    private Term closed(Term call) {
        List<Var> binding = context.binding;
        Term closed = call;
        for (Var variable : binding == null || !call.isAssertion() ? List.<Var>of() : List.copyOf(binding)) {
            if (variable.isAnonymous() && Terms.mentions(call, variable)) {
                requireNonNull(binding).remove(variable);
                closed = new Quantified(Binder.EXISTS, variable, closed);
            }
        }
        return closed;
    }

    Term creation() {
        int start = in.position();
        if (context.place != Context.Place.CODE) {
            throw in.refuse("`new` can stand only in a method's or the client's code", null);
        }
        in.skip();
        Span name = in.span();
        if (!(context.type() instanceof ClassType type)) {
            throw new Refusal("`new` makes an object of a class", name, null);
        }
        int count = in.at("(") ? argumentCount() : 0;
        List<Routine> members = context.linker.members(type).stream()
                .filter(member -> member.kind() == Routine.Kind.CONSTRUCTOR)
                .toList();
        Routine constructor = pick(members, type.name(), count);
        Map<String, Integer> known = arities(members);
        if (constructor == null && (count > 0 || known.containsKey(type.name()))) {
            throw missing(name, known, count, "`" + type + "` has no constructor that takes arguments");
        }
        Var object = context.temporary(type);
        List<Term> arguments = new ArrayList<>(List.of(object));
        if (constructor != null && in.at("(")) {
            fit(constructor, arguments, afterReceiver(constructor, arguments));
        } else if (in.accept("(")) {
            in.skip();
        }
        Span span = in.spanFrom(start);
        for (int i = 1; i < arguments.size(); i++) {
            if (Terms.any(arguments.get(i), part -> Terms.rangesOverHeap(part) || part instanceof Call)) {
                Var saved = context.temporary(arguments.get(i).type());
                context.statements.add(new Assign(saved, arguments.set(i, saved), span));
            }
        }
        context.statements.add(new New(object, type, span));
        if (constructor != null) {
            context.statements.add(new Invoke(null, constructor, List.copyOf(arguments), span));
        }
        return object;
    }
}
