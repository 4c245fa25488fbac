package sepl.sl.eval.explain;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.document.Glyph.Role;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.document.Symbol;
import sepl.sl.eval.Account;
import sepl.sl.eval.arithmetic.Condition;
import sepl.sl.eval.arithmetic.Datum;
import sepl.sl.eval.arithmetic.IntegerSum;
import sepl.sl.eval.arithmetic.Unknown;
import sepl.sl.eval.goals.CellGoal;
import sepl.sl.eval.goals.Empty;
import sepl.sl.eval.goals.Existential;
import sepl.sl.eval.goals.Invocation;
import sepl.sl.eval.goals.Literal;
import sepl.sl.eval.machine.Cells;
import sepl.sl.eval.machine.Event;
import sepl.sl.eval.machine.Expression;
import sepl.sl.eval.machine.Goal;
import sepl.sl.eval.machine.Procedure;
import sepl.sl.model.Model;
import sepl.sl.model.ModelPrinter;
import sepl.sl.model.NoValue;
import sepl.sl.model.Operations;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Location;
import sepl.sl.model.Value.Small;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.And;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.Emp;
import sepl.sl.syntax.ast.Formula.Exists;
import sepl.sl.syntax.ast.Formula.Fix;
import sepl.sl.syntax.ast.Formula.Forall;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Rebuilder;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.print.Printer;
import sepl.text.Spelling;

/** The words for one event of an explanation. */
final class EventPhrases {
    static final int LONGEST_FORMULA = 64;

    private final Wording.Setting setting;
    private final Account account;
    private final Model model;
    private final Printer printer;
    private final ModelPrinter values;
    private final Budget budget;

    EventPhrases(Wording.Setting setting) {
        this.setting = setting;
        this.account = setting.account();
        this.model = setting.model();
        this.printer = setting.printer();
        this.values = new ModelPrinter(model);
        this.budget = setting.budget();
    }

    private Wording wording(Account.Node node) {
        return new Wording(node, setting);
    }

    private Notation shown(Formula formula, Wording wording) {
        return wording.located(
                printer.formula(wording.formula(asWritten(formula))).shortened(LONGEST_FORMULA));
    }

    /** A term that the wording has made. */
    private Notation shown(Term made, Wording wording) {
        return wording.located(printer.term(made));
    }

    /** A comparison that reads fields, without the cells that it was spelled out with. */
    private static Formula asWritten(Formula formula) {
        if (formula instanceof Exists exists && Expression.isRead(exists.variable())) {
            return exists.body() instanceof And and
                    ? and.parts().get(and.parts().size() - 1)
                    : asWritten(exists.body());
        }
        return formula instanceof Not ? Rebuilder.mapParts(formula, EventPhrases::asWritten) : formula;
    }

    /** The formula of a node's goal, with the negation that it stands under. */
    Notation formula(Account.Node node) {
        Goal goal = node.goal();
        return shown(goal.negated ? new Not(goal.source) : goal.source, wording(node));
    }

    /** The same without that negation. */
    Notation source(Account.Node node) {
        return shown(node.goal().source, wording(node));
    }

    private Prose datum(Object recorded) {
        Object datum = account.resolve(recorded);
        if (datum instanceof Value value) {
            return Prose.of(values.value(value));
        }
        if (datum instanceof Unknown) {
            return Prose.of("any value");
        }
        if (datum instanceof IntegerSum) {
            return Prose.of("some integer");
        }
        return Prose.of(datum instanceof Condition ? "some truth value" : "no value");
    }

    private Notation location(int location) {
        return values.location(location);
    }

    /** "the cell at l1", "the cells at l1 and l2", "1,000 cells". */
    Prose cells(Cells cells) {
        if (cells.count() == 0 || cells.count() > Cells.NAMED) {
            return Prose.of(cells.count() == 0 ? "no cells" : Spelling.count(cells.count(), "cell"));
        }
        return Prose.of(cells.count() == 1 ? "the cell at " : "the cells at ", locations(cells));
    }

    private Prose locations(Cells cells) {
        List<Prose> names = new ArrayList<>();
        cells.first().stream().limit(Cells.NAMED).forEach(location -> names.add(Prose.of(location(location))));
        if (cells.count() > names.size()) {
            names.add(Prose.of(Spelling.grouped(cells.count() - names.size()), " more"));
        }
        return Prose.list(names);
    }

    private Prose contents(Object[] cell) {
        List<Prose> fields = Arrays.stream(cell).map(this::datum).toList();
        return Prose.of("(", Prose.join(fields, ", "), ")");
    }

    private Prose binding(String name, Object datum) {
        boolean known = account.resolve(datum) instanceof Value;
        return Prose.of(Notation.word(Role.VARIABLE, name), known ? " = " : " as ", datum(datum));
    }

    /** Null if the variables only stand for fields that a comparison reads. */
    @Nullable
    Prose witnesses(Event event) {
        Existential goal = (Existential) requireNonNull(event.goal);
        List<Prose> chosen = new ArrayList<>();
        for (int i = 0; i < event.frame.length; i++) {
            Expression.Slot slot = goal.variables.get(i);
            Object datum = account.resolve(event.frame[i]);
            if (Expression.isRead(slot.name()) || (datum instanceof Unknown && goal.traits.recursive())) {
                continue;
            }
            String name = setting.vocabulary().name(slot);
            List<Prose> remarks = new ArrayList<>();
            if (datum instanceof Location at && at.id() >= model.locations()) {
                remarks.add(Prose.of("a new location"));
            }
            if (model.stack().containsKey(name) && !datum.equals(model.stack().get(name))) {
                remarks.add(Prose.of("hiding the stack's ", Notation.word(Role.VARIABLE, name)));
            }
            Prose remark = remarks.isEmpty() ? Prose.of() : Prose.of(" (", Prose.join(remarks, ", "), ")");
            chosen.add(Prose.of(binding(name, datum), remark));
        }
        if (chosen.isEmpty()) {
            return null;
        }
        return Prose.of(goal.source instanceof Forall ? "take " : "choose ", Prose.list(chosen));
    }

    /** The read of a field that a points-to stands for, if it was not written as a points-to. */
    static @Nullable Term readOf(Goal goal) {
        return goal instanceof CellGoal
                ? ((PointsTo) goal.source)
                        .fields().stream()
                                .filter(field ->
                                        field instanceof Variable variable && Expression.isRead(variable.name()))
                                .findFirst()
                                .orElse(null)
                : null;
    }

    /** A predicate or a fixpoint with the values of its arguments, and with those that substitutions have changed. */
    Prose unfolding(Event event) {
        Procedure procedure = ((Invocation) requireNonNull(event.goal)).procedure;
        List<Object> data = Arrays.asList(event.frame);
        if (procedure.source instanceof Call call) {
            Notation name = Notation.word(Role.NAME, call.predicate().name());
            return Prose.of(name, data.isEmpty() ? "()" : arguments(data));
        }
        Fix fix = (Fix) procedure.source;
        Notation name = Notation.word(Role.VARIABLE, fix.name());
        int declared = fix.parameters().size();
        if (procedure.inDefinition) {
            // The names of its variables are not the user's, so their values are shown as arguments.
            return Prose.of(name, arguments(declared > 0 ? data.subList(0, declared) : data));
        }
        Prose told = Prose.of(name, arguments(data.subList(0, declared)));
        for (int i = declared; i < data.size(); i++) {
            String variable = procedure.parameters.get(i);
            Object datum = account.resolve(data.get(i));
            if (datum != Datum.UNDEFINED && !datum.equals(model.stack().get(variable))) {
                told = Prose.of(told, "[", argument(datum), "/", Notation.word(Role.VARIABLE, variable), "]");
            }
        }
        return told;
    }

    private Prose arguments(List<Object> data) {
        List<Prose> arguments = data.stream().map(this::argument).toList();
        return data.isEmpty() ? Prose.of() : Prose.of("(", Prose.join(arguments, ", "), ")");
    }

    /** A value, or else the variable that was chosen for it. */
    private Prose argument(Object recorded) {
        Object datum = account.resolve(recorded);
        Expression.Slot chosen = datum instanceof Value ? null : account.chosenAs(datum);
        return chosen == null
                ? datum(datum)
                : Prose.of(Notation.word(Role.VARIABLE, setting.vocabulary().name(chosen)));
    }

    Prose took(Account.Node node) {
        Notation at = location(((Location) node.event.detail).id());
        return Prose.of(formula(node), ((CellGoal) node.goal()).exact ? " takes" : " finds", " the cell at ", at);
    }

    Prose added(Event event) {
        return Prose.of("add a cell at ", datum(event.detail), " that holds ", contents(event.frame));
    }

    Prose vacuous(Account.Node node) {
        Wording wording = wording(node);
        PointsTo cell = (PointsTo) wording.formula(node.goal().source.parts().get(0));
        Prose why;
        if (node.event.detail instanceof Location location) {
            why = Prose.of("there is a cell at ", location(location.id()), " already");
        } else if (node.event.detail == Datum.UNDEFINED) {
            why = noValue(cell.terms(), wording);
        } else {
            why = notALocation(cell.address(), wording);
        }
        return Prose.of(formula(node), " holds vacuously, since no cell can be added: ", why);
    }

    /** A test, and whether it is true of the values that it saw. */
    Prose test(Account.Node node, boolean truth) {
        Prose verdict = Prose.of(source(node), truth ? " holds" : " is false");
        if (node.goal().source instanceof Emp) {
            return Prose.of(verdict, ": no cells are left");
        }
        if (isOpen(node)) {
            return truth
                    ? Prose.of("suppose ", source(node))
                    : Prose.of("then ", source(node), " is false, whichever integer is chosen");
        }
        Wording wording = wording(node);
        Formula test = wording.formula(node.goal().source);
        List<Term> failing = truth ? List.of() : termsWithoutValue(test, wording);
        if (!failing.isEmpty()) {
            boolean trap = test instanceof Comparison comparison && comparison.operator() == Operator.UNEQUAL;
            return Prose.of(
                    verdict, ": ", noValue(failing, wording), trap ? ", and `!=` needs both sides to have one" : "");
        }
        if (truth
                && test instanceof Comparison equation
                && equation.operator() == Operator.EQUAL
                && equation.left() instanceof Variable
                && wording.isValue(equation.right())) {
            return verdict;
        }
        List<Prose> seen = new ArrayList<>();
        wording.variables(test.terms()).forEach((name, datum) -> {
            if (!wording.isValue(new Variable(name))) {
                seen.add(Prose.of(Notation.word(Role.VARIABLE, name), " is ", datum(datum)));
            }
        });
        return seen.isEmpty() ? verdict : Prose.of(verdict, ": ", Prose.list(seen));
    }

    /** Whether a test was of an integer that never got a value. */
    boolean isOpen(Account.Node node) {
        return Arrays.stream(node.event.seen).map(account::resolve).anyMatch(IntegerSum.class::isInstance);
    }

    private static List<Term> termsOf(Formula test) {
        return test instanceof Comparison order && order.operator().isOrder() ? List.of(order.asTerm()) : test.terms();
    }

    private List<Term> termsWithoutValue(Formula test, Wording wording) {
        Map<String, Object> variables = wording.variables(test.terms());
        for (Map.Entry<String, Object> variable : variables.entrySet()) {
            if (variable.getValue() == Datum.UNDEFINED) {
                return List.of(new Variable(variable.getKey()));
            }
        }
        if (!variables.values().stream().allMatch(Value.class::isInstance)) {
            return List.of();
        }
        return termsOf(test).stream()
                .filter(term -> value(term, wording) == null)
                .toList();
    }

    /** The value of a term that the wording has made, with 1 for whatever nothing has fixed. */
    private @Nullable Value value(Term made, Wording wording) {
        return Operations.evaluate(made, stack(made, wording), budget);
    }

    private static Map<String, Value> stack(Term made, Wording wording) {
        Map<String, Value> stack = new HashMap<>();
        wording.variables(List.of(made)).forEach((name, datum) -> {
            if (datum != Datum.UNDEFINED) {
                stack.put(name, datum instanceof Value value ? value : new Small(1));
            }
        });
        return stack;
    }

    private Prose noValue(List<Term> made, Wording wording) {
        for (Term term : made) {
            if (!(term instanceof Term.Wildcard) && value(term, wording) == null) {
                return wording.located(new NoValue(printer, values, budget).why(term, stack(term, wording)));
            }
        }
        return Prose.of("one of its terms has no value");
    }

    private Prose notALocation(Term address, Wording wording) {
        if (value(address, wording) == null) {
            return noValue(List.of(address), wording);
        }
        Object known = address instanceof Variable variable ? wording.datum(variable.name()) : null;
        return known == null
                ? Prose.of(shown(address, wording), " is not a location")
                : Prose.of(shown(address, wording), " is ", datum(known), ", not a location");
    }

    /** The cause of a failure that has nothing inside it. */
    Prose failure(Account.Node node) {
        Event.Failure failure = (Event.Failure) node.event.detail;
        Goal goal = node.goal();
        Wording wording = wording(node);
        List<Term> terms = goal.source.terms().stream().map(wording::term).toList();
        Term read = readOf(goal);
        Notation what = read == null ? formula(node) : shown(wording.term(read), wording);
        return switch (failure.cause()) {
            case FALSE -> goal instanceof Literal ? test(node, goal.negated) : Prose.of(what, " never holds");
            case NO_VALUE -> Prose.of(what, " is false: ", noValue(terms, wording));
            case NO_LOCATION -> Prose.of(what, " needs a cell, but ", notALocation(terms.get(0), wording));
            case NO_CELL -> Prose.of(what, noCell(((Location) failure.detail()).id()));
            case NO_CELL_LEFT -> Prose.of(what, " needs a cell, but none is left for it");
            case OCCUPIED ->
                Prose.of(what, " cannot be added: there is a cell at ", datum(failure.detail()), " already");
            case OTHER_CONTENTS -> otherContents(node, (Event.Field) failure.detail());
            case LEFT_OVER -> leftOver(node, (Cells) failure.detail());
            case DIFFERENT_CELLS ->
                Prose.of(
                        "the sides of `&&` must hold of the same cells, and only one of them has the cell at ",
                        datum(failure.detail()));
            case FITS_NOWHERE ->
                Prose.of(
                        "the cell at ",
                        datum(failure.detail()),
                        " holds ",
                        contents(requireNonNull(model.cell(((Location) failure.detail()).id()))),
                        ", which no points-to of the formula matches, so it is always left over");
            case CYCLE -> Prose.of("this state has come up before, and a least fixpoint cannot go round for ever");
            case NO_INTEGERS -> Prose.of("no integers meet all of the conditions at once");
            case PROVED, INSIDE -> Prose.of(what, " is false");
        };
    }

    private Prose noCell(int location) {
        if (account.wasTaken(location)) {
            return Prose.of(
                    " needs the cell at ",
                    location(location),
                    " too, and ",
                    Notation.of(Symbol.STAR),
                    " gives a cell to one side only");
        }
        return model.cell(location) == null
                ? Prose.of(" needs a cell at ", location(location), ", but there is none: that pointer dangles")
                : Prose.of(" needs the cell at ", location(location), ", which is not in its part of the heap");
    }

    private Prose otherContents(Account.Node node, Event.Field field) {
        Wording wording = wording(node);
        Term written = ((PointsTo) node.goal().source).fields().get(field.index());
        Term wanted = wording.term(written);
        Value value = value(wanted, wording);
        Prose found = datum(field.contents()[field.index()]);
        if (value != null && written.equals(readOf(node.goal()))) {
            return Prose.of(shown(wanted, wording), " is ", found, ", but would have to be ", datum(value));
        }
        Prose start = Prose.of(source(node), " does not fit the cell at ", location(field.location()), ": ");
        if (value == null) {
            return Prose.of(start, noValue(List.of(wanted), wording));
        }
        boolean plain = wording.variables(List.of(wanted)).values().stream().allMatch(Value.class::isInstance);
        Prose expected = wording.isValue(wanted) || !plain
                ? Prose.of(", not ", shown(wanted, wording))
                : Prose.of(", but ", shown(wanted, wording), " is ", datum(value));
        return Prose.of(start, "field ", printer.fields().name(field.index()), " is ", found, expected);
    }

    private Prose leftOver(Account.Node node, Cells cells) {
        Prose left = Prose.of(
                Spelling.count(cells.count(), "cell"),
                cells.count() == 1 ? " is" : " are",
                " left over: ",
                locations(cells));
        return node.goal() instanceof Empty
                ? Prose.of(formula(node), " is false, since ", left)
                : Prose.of("but ", left);
    }
}
