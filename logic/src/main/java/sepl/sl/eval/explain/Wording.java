package sepl.sl.eval.explain;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.document.Glyph;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.sl.eval.Account;
import sepl.sl.eval.arithmetic.Datum;
import sepl.sl.eval.machine.Expression;
import sepl.sl.eval.machine.Expression.Slot;
import sepl.sl.model.Model;
import sepl.sl.model.ModelPrinter;
import sepl.sl.model.Operations;
import sepl.sl.model.Value;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Fix;
import sepl.sl.syntax.ast.Formula.Quantifier;
import sepl.sl.syntax.ast.Formula.Recursion;
import sepl.sl.syntax.ast.Formula.Substitution;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Rebuilder;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.passes.FreeVariables;
import sepl.sl.syntax.print.Printer;

/**
 * Puts the goal of one event into the user's words.
 *
 * <p>A variable that a quantifier has chosen keeps its name, with primes if it comes from a definition and the user has
 * that name too. Any other variable (a parameter, or one that a substitution has set) becomes the user's term for it if
 * that term has the same value on the model's stack, and otherwise becomes its value. So whatever an explanation says of
 * a variable that it has not chosen is true of the stack in the picture.
 */
final class Wording {
    /** What all the wordings of one explanation share. */
    record Setting(Model model, Account account, UserNames vocabulary, Printer printer, Budget budget) {}

    private final Setting setting;
    private final boolean inDefinition;

    /** What stands for each free variable of the goal. */
    private final Map<String, Term> terms = new HashMap<>();

    /** The datum of each variable in those terms. A location is written as a variable of its name. */
    private final Map<String, Object> data = new HashMap<>();

    private final Set<String> locations = new HashSet<>();

    Wording(Account.Node node, Setting setting) {
        this.setting = setting;
        Object[] seen = node.event.seen;
        List<Slot> slots = seen.length == 0 ? List.of() : node.goal().freeSlots();
        this.inDefinition =
                slots.isEmpty() ? node.arguments != null : slots.get(0).origin().inDefinition();
        for (int i = 0; i < slots.size(); i++) {
            if (seen[i] != null && !Expression.isRead(slots.get(i).name())) {
                terms.put(slots.get(i).name(), standIn(slots.get(i), setting.account.resolve(seen[i]), node));
            }
        }
        for (int i = 0; i < slots.size(); i++) {
            if (seen[i] != null && Expression.isRead(slots.get(i).name())) {
                Variable read = (Variable) term(new Variable(slots.get(i).name()));
                data.put(read.name(), setting.account.resolve(seen[i]));
            }
        }
    }

    private Term standIn(Slot slot, Object datum, Account.Node node) {
        if (slot.origin().chosen() || datum == Datum.UNDEFINED) {
            return named(setting.vocabulary.name(slot), datum);
        }
        if (!(datum instanceof Value value)) {
            Slot chosen = setting.account.chosenAs(datum);
            return named(setting.vocabulary.name(chosen != null ? chosen : slot), datum);
        }
        Term meant = meant(slot, node);
        Map<String, Value> stack = setting.model.stack();
        if (meant != null && value.equals(Operations.evaluate(meant, stack, setting.budget))) {
            meant.variables().forEach(name -> data.put(name, stack.get(name)));
            return meant;
        }
        return literal(value);
    }

    /** The user's term for a variable that no quantifier has chosen, if there may be one. */
    private @Nullable Term meant(Slot slot, Account.Node node) {
        Term term = slot.origin().substitute();
        if (slot.origin().inDefinition()) {
            term = node.arguments == null ? null : node.arguments.get(slot.name());
        } else if (term == null) {
            return new Variable(slot.name());
        }
        return term != null && !term.readsHeap() && setting.vocabulary.isNeverHidden(term) ? term : null;
    }

    private Term named(String name, Object datum) {
        data.put(name, datum);
        return new Variable(name);
    }

    private Term literal(Value value) {
        if (value.kind() != Kind.LOC) {
            return value.literal();
        }
        String text = new ModelPrinter(setting.model).text(value);
        locations.add(text);
        return named(text, value);
    }

    /** The datum of a variable in a term that this has made. Null if it has no value. */
    @Nullable
    Object datum(String variable) {
        Object datum = data.get(variable);
        return datum == Datum.UNDEFINED ? null : datum;
    }

    /** The variables of terms that this has made, in order, with their data. */
    Map<String, Object> variables(List<Term> made) {
        Map<String, Object> variables = new LinkedHashMap<>();
        for (Term term : made) {
            term.variables().forEach(name -> variables.put(name, data.getOrDefault(name, Datum.UNDEFINED)));
        }
        return variables;
    }

    /** Whether a term that this has made is a value, so that there is no need to say what its value is. */
    boolean isValue(Term made) {
        return made.isLiteral() || (made instanceof Variable variable && locations.contains(variable.name()));
    }

    Term term(Term term) {
        return replaced(term, terms);
    }

    private Term replaced(Term term, Map<String, Term> free) {
        if (!(term instanceof Variable variable)) {
            return term.mapOperands(operand -> replaced(operand, free));
        }
        String name = variable.name();
        if (!Expression.isRead(name)) {
            return free.getOrDefault(name, new Variable(bound(name)));
        }
        int dot = name.indexOf('.');
        Term address = replaced(new Variable(name.substring(0, dot)), free);
        return new Variable(setting.printer.term(address) + name.substring(dot));
    }

    private String bound(String name) {
        return inDefinition && !Expression.isRead(name) ? setting.vocabulary.apart(name) : name;
    }

    Formula formula(Formula formula) {
        Map<String, Term> changed = new HashMap<>(terms);
        changed.entrySet().removeIf(entry -> entry.getValue().equals(new Variable(bound(entry.getKey()))));
        return changed.isEmpty() && !inDefinition ? formula : new Replacement(changed).apply(formula);
    }

    /** Replaces some free variables. No binder can capture what it puts in: see {@link UserNames}. */
    private final class Replacement implements UnaryOperator<Formula> {
        private final Map<String, Term> free;
        private final IdentityHashMap<Formula, Formula> done = new IdentityHashMap<>();

        Replacement(Map<String, Term> free) {
            this.free = free;
        }

        @Override
        public Formula apply(Formula formula) {
            setting.budget.poll();
            Formula result = done.get(formula);
            if (result == null) {
                result = rebuilt(formula);
                done.put(formula, result);
            }
            return result;
        }

        private Formula rebuilt(Formula formula) {
            return switch (formula.form()) {
                case EXISTS, FORALL -> {
                    Quantifier quantifier = (Quantifier) formula;
                    String variable = quantifier.variable();
                    yield quantifier.with(bound(variable), without(variable).apply(quantifier.body()));
                }
                case SUBSTITUTION -> {
                    Substitution substitution = (Substitution) formula;
                    Formula body = without(substitution.variable()).apply(substitution.body());
                    yield new Substitution(body, replaced(substitution.value(), free), bound(substitution.variable()));
                }
                case FIX -> fixpoint((Fix) formula);
                case RECURSION -> {
                    Recursion use = (Recursion) within(formula);
                    yield new Recursion(use.name(), bound(use.parameters()), use.arguments());
                }
                case CONSTANT, EMP, COMPARISON, HAS_KIND, POINTS_TO, NOT, STAR, AND, OR, IMPLIES, WAND, IFF ->
                    within(formula);
                case CALL, NAMED, TRANSFORM -> within(formula);
            };
        }

        private Formula within(Formula formula) {
            return Rebuilder.mapTerms(Rebuilder.mapParts(formula, this), term -> replaced(term, free));
        }

        /** A fixpoint's variables change from round to round, so a substitution into it has to stay postponed. */
        private Formula fixpoint(Fix fix) {
            Replacement renaming = free.isEmpty() ? this : new Replacement(Map.of());
            Formula result = new Fix(fix.fixpoint(), fix.name(), bound(fix.parameters()), renaming.apply(fix.body()));
            if (!free.isEmpty()) {
                for (String variable : new FreeVariables(setting.budget).of(fix)) {
                    Term value = free.get(variable);
                    result = value == null ? result : new Substitution(result, value, bound(variable));
                }
            }
            return result;
        }

        private Replacement without(String variable) {
            if (!free.containsKey(variable)) {
                return this;
            }
            Map<String, Term> rest = new HashMap<>(free);
            rest.remove(variable);
            return new Replacement(rest);
        }
    }

    private List<String> bound(List<String> names) {
        return names.stream().map(this::bound).toList();
    }

    /** With the locations set as locations, though they were printed as variables. */
    Notation located(Notation notation) {
        List<Glyph> glyphs = new ArrayList<>(notation.glyphs());
        glyphs.replaceAll(glyph -> glyph instanceof Glyph.Word word
                        && word.role() == Glyph.Role.VARIABLE
                        && locations.contains(word.text())
                ? new Glyph.Word(Glyph.Role.LOCATION, word.text())
                : glyph);
        return new Notation(glyphs);
    }

    Prose located(Prose prose) {
        List<Prose.Run> runs = new ArrayList<>(prose.runs());
        runs.replaceAll(run -> run instanceof Prose.Inline inline ? new Prose.Inline(located(inline.notation())) : run);
        return new Prose(runs);
    }
}
