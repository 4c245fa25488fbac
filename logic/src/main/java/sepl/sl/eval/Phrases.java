package sepl.sl.eval;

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
import sepl.sl.model.Model;
import sepl.sl.model.ModelPrinter;
import sepl.sl.model.NoValue;
import sepl.sl.model.Operations;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Location;
import sepl.sl.model.Value.Small;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.And;
import sepl.sl.syntax.Formula.Call;
import sepl.sl.syntax.Formula.Comparison;
import sepl.sl.syntax.Formula.Emp;
import sepl.sl.syntax.Formula.Exists;
import sepl.sl.syntax.Formula.Fix;
import sepl.sl.syntax.Formula.Forall;
import sepl.sl.syntax.Formula.Not;
import sepl.sl.syntax.Formula.PointsTo;
import sepl.sl.syntax.Operator;
import sepl.sl.syntax.Printer;
import sepl.sl.syntax.Rebuilder;
import sepl.sl.syntax.Term;
import sepl.sl.syntax.Term.Variable;
import sepl.text.Spelling;

/** The words for one event of an explanation. */
final class Phrases {
    static final int LONGEST_FORMULA = 64;

    private final Account account;
    private final Model model;
    private final Printer printer;
    private final ModelPrinter values;
    private final Budget budget;

    Phrases(Account account, Model model, Printer printer, Budget budget) {
        this.account = account;
        this.model = model;
        this.printer = printer;
        this.values = new ModelPrinter(model);
        this.budget = budget;
    }

    Notation formula(Formula formula) {
        return printer.formula(asWritten(formula)).shortened(LONGEST_FORMULA);
    }

    /** A comparison that reads fields, without the cells that it was spelled out with. */
    private static Formula asWritten(Formula formula) {
        if (formula instanceof Exists exists && isRead(exists.variable())) {
            return exists.body() instanceof And and
                    ? and.parts().get(and.parts().size() - 1)
                    : asWritten(exists.body());
        }
        return formula instanceof Not ? Rebuilder.mapParts(formula, Phrases::asWritten) : formula;
    }

    /** The formula of a goal, with the negation that it stands under. */
    Notation formula(Goal goal) {
        return formula(goal.negated ? new Not(goal.source) : goal.source);
    }

    private Prose datum(Object recorded) {
        Object datum = account.resolve(recorded);
        if (datum instanceof Value value) {
            return Prose.of(values.value(value));
        }
        if (datum instanceof Unknown) {
            return Prose.of("any value");
        }
        return Prose.of(
                datum instanceof Linear
                        ? "some integer"
                        : datum instanceof Condition ? "some truth value" : "no value");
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
            String name = goal.variables.get(i).name();
            if (!isRead(name) && !(account.resolve(event.frame[i]) instanceof Unknown && goal.traits.recursive())) {
                boolean isNew = account.resolve(event.frame[i]) instanceof Location at && at.id() >= model.locations();
                chosen.add(Prose.of(binding(name, event.frame[i]), isNew ? " (a new location)" : ""));
            }
        }
        return chosen.isEmpty()
                ? null
                : Prose.of(goal.source instanceof Forall ? "take " : "choose ", Prose.list(chosen));
    }

    private static boolean isRead(String variable) {
        return variable.contains(".");
    }

    /** The read of a field that a points-to stands for, if it was not written as a points-to. */
    static @Nullable Term readOf(Goal goal) {
        return goal instanceof Cell
                ? ((PointsTo) goal.source)
                        .fields().stream()
                                .filter(field -> field instanceof Variable variable && isRead(variable.name()))
                                .findFirst()
                                .orElse(null)
                : null;
    }

    /** A predicate with the values of its arguments, or a fixpoint with those of its variables. */
    Prose unfolding(Event event) {
        Procedure procedure = ((Invocation) requireNonNull(event.goal)).procedure;
        if (procedure.source instanceof Call call) {
            List<Prose> arguments = Arrays.stream(event.frame).map(this::datum).toList();
            return Prose.of(Notation.word(Role.NAME, call.predicate().name()), "(", Prose.join(arguments, ", "), ")");
        }
        List<Prose> bindings = new ArrayList<>();
        for (int i = 0; i < event.frame.length; i++) {
            if (event.frame[i] != Terms.UNDEFINED) {
                bindings.add(binding(procedure.parameters.get(i), event.frame[i]));
            }
        }
        Notation name = Notation.word(Role.VARIABLE, ((Fix) procedure.source).name());
        return Prose.of(name, bindings.isEmpty() ? "" : " at ", Prose.join(bindings, ", "));
    }

    Prose took(Event event) {
        Cell cell = (Cell) requireNonNull(event.goal);
        Notation at = location(((Location) event.detail).id());
        return Prose.of(formula(cell), cell.exact ? " takes" : " finds", " the cell at ", at);
    }

    Prose added(Event event) {
        return Prose.of("add a cell at ", datum(event.detail), " that holds ", contents(event.frame));
    }

    Prose vacuous(Event event) {
        Goal wand = requireNonNull(event.goal);
        PointsTo cell = (PointsTo) wand.source.parts().get(0);
        Prose why = event.detail instanceof Location location
                ? Prose.of("there is a cell at ", location(location.id()), " already")
                : event.detail == Terms.UNDEFINED ? noValue(cell.terms(), event) : notALocation(cell, event);
        return Prose.of(formula(wand), " holds vacuously, since no cell can be added: ", why);
    }

    /** A test, and whether it is true of the values that it saw. */
    Prose test(Event event, boolean truth) {
        Formula test = requireNonNull(event.goal).source;
        Prose verdict = Prose.of(formula(test), truth ? " holds" : " is false");
        if (test instanceof Emp) {
            return Prose.of(verdict, ": no cells are left");
        }
        Map<String, Object> variables = account.variables(event);
        if (isOpen(event)) {
            return truth
                    ? Prose.of("suppose ", formula(test))
                    : Prose.of("then ", formula(test), " is false, whichever integer is chosen");
        }
        if (!truth && hasTermWithoutValue(test, event)) {
            boolean trap = test instanceof Comparison comparison && comparison.operator() == Operator.UNEQUAL;
            return Prose.of(
                    verdict,
                    ": ",
                    noValue(termsOf(test), event),
                    trap ? ", and `!=` needs both sides to have one" : "");
        }
        if (truth
                && test instanceof Comparison equation
                && equation.operator() == Operator.EQUAL
                && equation.left() instanceof Variable
                && equation.right().isLiteral()) {
            return verdict;
        }
        List<Prose> seen = new ArrayList<>();
        variables.forEach(
                (name, datum) -> seen.add(Prose.of(Notation.word(Role.VARIABLE, name), " is ", datum(datum))));
        return seen.isEmpty() ? verdict : Prose.of(verdict, ": ", Prose.list(seen));
    }

    /** Whether a test was of an integer that never got a value. */
    boolean isOpen(Event event) {
        return account.variables(event).values().stream().anyMatch(Linear.class::isInstance);
    }

    private static List<Term> termsOf(Formula test) {
        return test instanceof Comparison order && order.operator().isOrder() ? List.of(order.asTerm()) : test.terms();
    }

    private boolean hasTermWithoutValue(Formula test, Event event) {
        return account.variables(event).values().stream()
                        .allMatch(datum -> datum instanceof Value || datum == Terms.UNDEFINED)
                && termsOf(test).stream().anyMatch(term -> Operations.evaluate(term, stack(event), budget) == null);
    }

    private Map<String, Value> stack(Event event) {
        Map<String, Value> stack = new HashMap<>();
        account.variables(event).forEach((name, datum) -> {
            if (datum != Terms.UNDEFINED) {
                stack.put(name, datum instanceof Value value ? value : new Small(1));
            }
        });
        return stack;
    }

    private Prose noValue(List<Term> terms, Event event) {
        Map<String, Value> stack = stack(event);
        return terms.stream()
                .filter(term -> Operations.evaluate(term, stack, budget) == null)
                .findFirst()
                .map(term -> new NoValue(printer, values, budget).why(term, stack))
                .orElse(Prose.of("one of its terms has no value"));
    }

    private Prose notALocation(PointsTo cell, Event event) {
        Value value = Operations.evaluate(cell.address(), stack(event), budget);
        if (value == null) {
            return noValue(List.of(cell.address()), event);
        }
        Object known = cell.address() instanceof Variable variable
                ? account.variables(event).get(variable.name())
                : null;
        return known == null
                ? Prose.of(printer.term(cell.address()), " is not a location")
                : Prose.of(printer.term(cell.address()), " is ", datum(known), ", not a location");
    }

    /** The cause of a failure that has nothing inside it. */
    Prose failure(Event event) {
        Event.Failure failure = (Event.Failure) event.detail;
        Goal goal = requireNonNull(event.goal);
        Term read = readOf(goal);
        Notation what = read == null ? formula(goal) : printer.term(read);
        return switch (failure.cause()) {
            case FALSE -> goal instanceof Literal ? test(event, goal.negated) : Prose.of(what, " never holds");
            case NO_VALUE -> Prose.of(what, " is false: ", noValue(goal.source.terms(), event));
            case NO_LOCATION -> Prose.of(what, " needs a cell, but ", notALocation((PointsTo) goal.source, event));
            case NO_CELL -> Prose.of(what, noCell(((Location) failure.detail()).id()));
            case NO_CELL_LEFT -> Prose.of(what, " needs a cell, but none is left for it");
            case OCCUPIED ->
                Prose.of(what, " cannot be added: there is a cell at ", datum(failure.detail()), " already");
            case OTHER_CONTENTS -> otherContents(event, (Event.Field) failure.detail());
            case LEFT_OVER -> leftOver(goal, (Cells) failure.detail());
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

    private Prose otherContents(Event event, Event.Field field) {
        PointsTo cell = (PointsTo) requireNonNull(event.goal).source;
        Term wanted = cell.fields().get(field.index());
        Value value = Operations.evaluate(wanted, stack(event), budget);
        if (value != null && wanted.equals(readOf(event.goal))) {
            return Prose.of(
                    printer.term(wanted),
                    " is ",
                    datum(field.contents()[field.index()]),
                    ", but would have to be ",
                    datum(value));
        }
        Prose start = Prose.of(formula(cell), " does not fit the cell at ", location(field.location()), ": ");
        if (value == null) {
            return Prose.of(start, noValue(List.of(wanted), event));
        }
        boolean plain = account.variables(event).entrySet().stream()
                .allMatch(entry -> entry.getValue() instanceof Value || !wanted.mentions(entry.getKey()));
        Prose expected = wanted.isLiteral() || !plain
                ? Prose.of(", not ", printer.term(wanted))
                : Prose.of(", but ", printer.term(wanted), " is ", datum(value));
        String name = printer.fields().name(field.index());
        return Prose.of(start, "field ", name, " is ", datum(field.contents()[field.index()]), expected);
    }

    private Prose leftOver(Goal goal, Cells cells) {
        Prose left = Prose.of(
                Spelling.count(cells.count(), "cell"),
                cells.count() == 1 ? " is" : " are",
                " left over: ",
                locations(cells));
        return goal instanceof Empty ? Prose.of(formula(goal), " is false, since ", left) : Prose.of("but ", left);
    }
}
