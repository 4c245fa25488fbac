package sepl.sl.smtlib;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.model.Model;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Fixpoint;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.And;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.Wand;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.passes.FreeVariables;
import sepl.text.Source;
import sepl.text.Span;

/** Runs a script in SL-COMP's dialect of SMT-LIB, up to each {@code check-sat} in turn. */
public final class SmtScript {
    /**
     * Whether {@code given} has a model that is none of {@code excluded}.
     *
     * @param sorted gives a model's values the sorts that the script has declared
     * @param unsupported why sepl cannot put the question, or null if it can
     */
    public record Question(
            Span place,
            Fields fields,
            Formula given,
            Formula excluded,
            @Nullable String unsupported,
            UnaryOperator<Model> sorted) {}

    private final Expression.Reader reader;
    private final AssertionReader assertionReader;
    private final Signature signature;
    private final List<Formula> assertions = new ArrayList<>();

    public SmtScript(Source source) {
        this.reader = new Expression.Reader(source);
        this.assertionReader = new AssertionReader(Expression.Reader.finds("wand", source));
        this.signature = assertionReader.signature;
    }

    /** Null at the end of the script. */
    public @Nullable Question next(Budget budget) {
        assertionReader.budget = budget;
        while (reader.hasNext()) {
            Expression command = reader.next(0);
            switch (command.items().isEmpty() ? "" : command.head()) {
                case "check-sat" -> {
                    return question(command.place(), budget);
                }
                case "exit" -> {
                    return null;
                }
                case "set-logic", "set-info", "set-option", "get-model", "get-info" -> {}
                case "assert" ->
                    assertions.add(assertionReader.formula(command.atMost(1).item(1), assertionReader.constants));
                default -> declare(command);
            }
        }
        return null;
    }

    private void declare(Expression command) {
        switch (command.head()) {
            case "declare-sort" -> signature.plainSorts.add(command.item(1).name());
            case "declare-const" -> constant(command.item(1), command.item(2));
            case "declare-fun" -> {
                if (!command.item(2).items().isEmpty()) {
                    throw command.refuse("sepl does not support functions that are only declared");
                }
                constant(command.item(1), command.item(3));
            }
            case "declare-datatype" -> record(command.item(1), command.item(2));
            case "declare-datatypes" -> {
                for (int i = 0; i < command.item(1).items().size(); i++) {
                    record(command.item(1).item(i).item(0), command.item(2).item(i));
                }
            }
            case "declare-heap" -> heap(command);
            case "define-fun" -> macro(command);
            case "define-fun-rec" ->
                predicates(List.of(new Expression("", command.arguments(), command.place())), List.of(command.item(4)));
            case "define-funs-rec" ->
                predicates(command.item(1).items(), command.item(2).items());
            default ->
                throw command.refuse(
                        command.items().isEmpty()
                                ? "expected a command in parentheses"
                                : "sepl does not support the command `" + command.head() + "`");
        }
    }

    private void heap(Expression command) {
        if (!signature.heaps.isEmpty()) {
            throw command.refuse("the heap has been declared already");
        }
        for (Expression pair : command.arguments()) {
            String location = signature.sort(pair.item(0));
            if (signature.records.containsKey(location)) {
                throw pair.refuse("sepl does not support records as locations");
            }
            signature.heaps.put(location, signature.sort(pair.item(1)));
        }
    }

    private void constant(Expression name, Expression sort) {
        assertionReader.constants.put(name.name(), assertionReader.variable(name.name(), signature.sort(sort)));
    }

    private void record(Expression name, Expression constructors) {
        Expression only = constructors.item(0);
        List<String> sorts = only.arguments().stream()
                .map(field -> signature.sort(field.item(1)))
                .toList();
        if (constructors.items().size() > 1 || !signature.plainSorts.containsAll(sorts)) {
            throw constructors.refuse("sepl supports only datatypes that are flat records");
        }
        signature.records.put(name.name(), new Signature.Constructor(only.head(), sorts));
    }

    /** Its body is read at once, so that it can use only what stands before it. */
    private void macro(Expression command) {
        Map<String, AssertionReader.Typed> scope = new HashMap<>(assertionReader.constants);
        assertionReader.bind(command.item(2).items(), scope);
        assertionReader.functions.remove(command.item(1).name());
        assertionReader.formula(command.item(4), scope);
        assertionReader.functions.put(
                command.item(1).name(),
                new AssertionReader.Defined(command.item(2).items(), command.item(4), null));
    }

    private void predicates(List<Expression> heads, List<Expression> bodies) {
        List<Runnable> definitions = new ArrayList<>();
        for (int i = 0; i < heads.size(); i++) {
            Expression head = heads.get(i);
            if (i >= bodies.size()) {
                throw head.refuse("this function has no body");
            }
            Expression body = bodies.get(i);
            Map<String, AssertionReader.Typed> scope = new HashMap<>();
            List<AssertionReader.Typed> parameters =
                    assertionReader.bind(head.item(1).items(), scope);
            String name = AssertionReader.namesOf(
                            List.of(assertionReader.variable(head.item(0).name(), Signature.INT)))
                    .get(0);
            Predicate predicate = new Predicate(name, AssertionReader.namesOf(parameters), Fixpoint.LEAST);
            assertionReader.functions.put(
                    head.item(0).name(),
                    new AssertionReader.Defined(head.item(1).items(), body, predicate));
            definitions.add(() -> predicate.define(positive(body, scope, parameters)));
        }
        definitions.forEach(Runnable::run);
    }

    private static boolean negatesAPart(Formula node) {
        return switch (node.form()) {
            case NOT, IMPLIES, WAND, IFF -> true;
            case CONSTANT,
                    EMP,
                    COMPARISON,
                    HAS_KIND,
                    POINTS_TO,
                    SUBSTITUTION,
                    STAR,
                    AND,
                    OR,
                    EXISTS,
                    FORALL,
                    FIX,
                    RECURSION,
                    CALL,
                    NAMED,
                    TRANSFORM -> false;
        };
    }

    private Formula positive(
            Expression body, Map<String, AssertionReader.Typed> scope, List<AssertionReader.Typed> parameters) {
        Formula formula = assertionReader.formula(body, scope);
        Formulas.forEachNode(formula, assertionReader.budget, node -> {
            if (negatesAPart(node)) {
                Formulas.forEachNode(node, assertionReader.budget, inner -> {
                    if (inner instanceof Call || inner instanceof Wand) {
                        throw body.refuse(
                                "sepl does not support wands, or calls under a negation, in a recursive definition");
                    }
                });
            }
        });
        List<Formula> parts = new ArrayList<>();
        parameters.forEach(parameter -> parts.addAll(assertionReader.guards(parameter, false)));
        parts.add(formula);
        return Formulas.and(parts);
    }

    private Question question(Span place, Budget budget) {
        List<Formula> given = new ArrayList<>();
        List<Formula> excluded = new ArrayList<>();
        for (Formula assertion : assertions) {
            if (assertion instanceof Not not) {
                excluded.add(not.body());
            } else if (assertion instanceof And) {
                given.addAll(assertion.parts());
            } else {
                given.add(assertion);
            }
        }
        Set<String> used = new FreeVariables(budget).of(Formulas.and(assertions));
        for (AssertionReader.Typed constant : assertionReader.constants.values()) {
            if (!Collections.disjoint(used, AssertionReader.namesOf(List.of(constant)))) {
                given.addAll(assertionReader.guards(constant, assertionReader.hasWands));
            }
        }
        if (!assertions.isEmpty() && assertionReader.hasQuantifiers && !AssertionReader.isSorted(Formulas.and(given))) {
            given.add(signature.heapGuard());
        }
        return new Question(
                place,
                Fields.numbered(signature.fields()),
                Formulas.and(given),
                Formulas.or(excluded),
                unsupported(),
                model -> new Sorting(signature).of(model, assertionReader.constants.values()));
    }

    private @Nullable String unsupported() {
        if (assertions.isEmpty()) {
            return null;
        }
        if (signature.heaps.containsKey(Signature.INT)) {
            return "addresses are integers here, and sepl has no arithmetic on locations";
        }
        return signature.heaps.size() > 1 && assertionReader.hasWands
                ? "sepl's locations have no sorts, so a wand over several sorts of location could be misjudged"
                : null;
    }
}
