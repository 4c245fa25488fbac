package sepl.ownership.syntax;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.block.Problems;
import sepl.budget.Budget;
import sepl.ownership.syntax.Instruction.Point;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;

/** Turns statements into core instructions. Operands are evaluated from left to right, each into a temporary. */
final class Lowering {
    private final List<Statement.Definition> definitions;
    private final Map<String, Integer> functions = new LinkedHashMap<>();
    private final IdentityHashMap<Instruction, List<Span>> operandSpans = new IdentityHashMap<>();
    private final List<Variable> variables = new ArrayList<>();
    private final Traps traps = new Traps();
    private final Labels labels;
    private final Budget budget;
    private Names names = new Names();
    private List<Instruction> block = new ArrayList<>();
    private int numbered;

    private Lowering(List<Statement.Definition> definitions, Labels labels, Budget budget) {
        this.definitions = definitions;
        this.labels = labels;
        this.budget = budget;
    }

    static Program of(List<Statement.Definition> definitions, Labels labels, Budget budget) {
        Lowering lowering = new Lowering(definitions, labels, budget);
        for (Statement.Definition definition : definitions) {
            Term.Name name = definition.name();
            if (lowering.functions.putIfAbsent(name.name(), lowering.functions.size()) != null) {
                throw new Refusal("`" + name.name() + "` is defined twice", name.span(), "rename one of them");
            }
        }
        List<Routine> routines = definitions.stream().map(lowering::routine).toList();
        Program program = new Program(routines, lowering.traps.warnings());
        new SimpleTypes(program, lowering.operandSpans, budget).infer(lowering.variables);
        return program;
    }

    private Routine routine(Statement.Definition definition) {
        names = new Names();
        block = new ArrayList<>();
        numbered = 0;
        List<Variable> parameters = new ArrayList<>();
        for (Term.Name name : definition.parameters()) {
            if (names.has(name.name())) {
                throw new Refusal("there are two parameters `" + name.name() + "`", name.span(), "rename one of them");
            }
            Variable parameter = variable(name.name(), name.span());
            names.bind(parameter);
            parameters.add(parameter);
        }
        Variable result = variable("result", definition.name().span());
        mark(definition.heading(), Point.ENTRY);
        statement(definition.body(), true);
        return new Routine(definition.name().name(), definition.heading(), parameters, result, block, numbered);
    }

    private Variable variable(@Nullable String name, Span span) {
        Variable variable = new Variable(numbered++, name, span);
        variables.add(variable);
        return variable;
    }

    private void emit(Instruction instruction, Term... operands) {
        budget.poll();
        block.add(instruction);
        operandSpans.put(instruction, Arrays.stream(operands).map(Term::span).toList());
    }

    private void mark(Span span, Point point) {
        emit(new Instruction.Mark(span, point, names.scope()));
    }

    /** The value of the last statement is that of its function. */
    private void statement(Statement statement, boolean last) {
        if (statement instanceof Statement.Sequence sequence) {
            int left = sequence.parts().size();
            for (Statement part : sequence.parts()) {
                statement(part, --left == 0 && last);
            }
        } else if (statement instanceof Statement.Let let) {
            int depth = names.depth();
            let.bindings().forEach(this::binding);
            statement(let.body(), last);
            names.unbindTo(depth);
        } else if (statement instanceof Statement.If conditional) {
            conditional(conditional, last);
        } else if (statement instanceof Statement.Return exit) {
            result(exit.span(), exit.value());
        } else if (statement instanceof Statement.Evaluate evaluate && last) {
            result(evaluate.value().span(), evaluate.value());
        } else if (statement instanceof Statement.Fail fail) {
            emit(new Instruction.Fail(fail.span()));
        } else {
            Span span = effect(statement);
            mark(span, Point.STATEMENT);
            if (last) {
                emit(new Instruction.Return(span, constant(span)));
            }
        }
    }

    private Variable constant(Span span) {
        return operand(new Term.Literal(span, BigInteger.ZERO));
    }

    private void result(Span span, Term term) {
        Variable value = operand(term);
        mark(span, Point.RESULT);
        emit(new Instruction.Return(span, value), term);
    }

    private Span effect(Statement statement) {
        if (statement instanceof Statement.Assign write) {
            emit(
                    new Instruction.Assign(write.span(), operand(write.pointer()), operand(write.value())),
                    write.pointer(),
                    write.value());
            return write.span();
        }
        if (statement instanceof Statement.Update write) {
            Term array = write.element().array();
            Term index = write.element().index();
            emit(
                    new Instruction.Update(write.span(), operand(array), operand(index), operand(write.value())),
                    array,
                    index,
                    write.value());
            return write.span();
        }
        if (statement instanceof Statement.Assert assertion) {
            Term.Binary claim = assertion.claim();
            int start = block.size();
            Variable left = operand(claim.left());
            Variable right = operand(claim.right());
            traps.comparison(claim, left, right);
            List<Variable> compared = assertion.compound() ? compared(start) : List.of(left, right);
            emit(
                    new Instruction.Assert(assertion.span(), claim.operator(), left, right, compared),
                    claim.left(),
                    claim.right());
            return assertion.span();
        }
        if (statement instanceof Statement.Alias alias) {
            alias(alias.span(), route(alias.left()), route(alias.right()));
            return alias.span();
        }
        Term value = ((Statement.Evaluate) statement).value();
        traps.discarded(value);
        operand(value);
        return value.span();
    }

    /** The integers that the instructions from this place on compare, other than truth values. */
    private List<Variable> compared(int start) {
        Set<Variable> compared = new LinkedHashSet<>();
        Set<Variable> truthValues = new HashSet<>();
        for (Instruction instruction : block.subList(start, block.size())) {
            if (instruction instanceof Instruction.Primitive primitive
                    && primitive.operator().isLogical()) {
                truthValues.add(primitive.target());
                if (primitive.operator().isComparison() && !truthValues.contains(primitive.left())) {
                    compared.addAll(primitive.operands());
                }
            }
        }
        return List.copyOf(compared);
    }

    private Route route(Statement.Side side) {
        return new Route(names.find(side.root(), functions.keySet()), side.steps());
    }

    /** In the core, one side is a variable that the other does not mention. If need be, shares go by a third. */
    private void alias(Span span, Route left, Route right) {
        boolean apart = !left.root().equals(right.root());
        if (apart && left.steps().isEmpty()) {
            emit(new Instruction.Alias(span, left.root(), right));
        } else if (apart && right.steps().isEmpty()) {
            emit(new Instruction.Alias(span, right.root(), left));
        } else {
            Variable carrier = variable(null, span);
            emit(new Instruction.Fetch(span, carrier, left));
            emit(new Instruction.Alias(span, carrier, right));
            emit(new Instruction.Alias(span, carrier, left));
        }
    }

    private void binding(Statement.Binding binding) {
        List<Variable> bound = new ArrayList<>();
        Statement.Pattern pattern = binding.pattern();
        if (pattern.parts().isEmpty()) {
            evaluate(binding.value(), target(pattern, bound), binding.span());
        } else {
            unpack(binding, pattern, operand(binding.value()), bound);
        }
        bound.forEach(names::bind);
        mark(binding.span(), Point.BINDING);
    }

    private Variable target(Statement.Pattern pattern, List<Variable> bound) {
        if (!pattern.parts().isEmpty() || pattern.name().equals("_")) {
            return variable(null, pattern.span());
        }
        Variable variable = variable(pattern.name(), pattern.span());
        bound.add(variable);
        return variable;
    }

    private void unpack(Statement.Binding binding, Statement.Pattern pattern, Variable tuple, List<Variable> bound) {
        List<Variable> targets =
                pattern.parts().stream().map(part -> target(part, bound)).toList();
        emit(new Instruction.Unpack(binding.span(), targets, tuple), binding.value());
        for (int i = 0; i < targets.size(); i++) {
            if (!pattern.parts().get(i).parts().isEmpty()) {
                unpack(binding, pattern.parts().get(i), targets.get(i), bound);
            }
        }
    }

    private void conditional(Statement.If conditional, boolean last) {
        Variable test = operand(conditional.test());
        if (conditional.kind() == Statement.Test.TRUTH) {
            traps.test(conditional.test());
        }
        List<Instruction> outer = block;
        List<Instruction> then = branch(conditional.heading(), Point.THEN, conditional.then(), last);
        List<Instruction> otherwise = branch(conditional.heading(), Point.ELSE, conditional.otherwise(), last);
        block = outer;
        emit(
                new Instruction.Branch(
                        conditional.heading(), conditional.kind() == Statement.Test.NULL, test, then, otherwise),
                conditional.test());
        if (!last) {
            mark(conditional.span(), Point.JOIN);
        }
    }

    private List<Instruction> branch(Span heading, Point point, Statement body, boolean last) {
        List<Instruction> own = new ArrayList<>();
        block = own;
        mark(heading, point);
        statement(body, last);
        return own;
    }

    private Variable operand(Term term) {
        if (term instanceof Term.Name name) {
            return names.find(name, functions.keySet());
        }
        Variable temporary = variable(null, term.span());
        evaluate(term, temporary, term.span());
        return temporary;
    }

    private void evaluate(Term term, Variable target, Span span) {
        if (term instanceof Term.Literal literal) {
            emit(new Instruction.Constant(span, target, literal.value()));
        } else if (term instanceof Term.Truth truth) {
            emit(new Instruction.Constant(span, target, truth.holds() ? BigInteger.ZERO : BigInteger.ONE));
        } else if (term instanceof Term.Name) {
            emit(new Instruction.Fetch(span, target, Route.of(operand(term))), term);
        } else if (term instanceof Term.Null) {
            emit(new Instruction.Null(span, target));
        } else if (term instanceof Term.Any any) {
            List<Instruction.Bound> bounds = any.bounds().stream()
                    .map(bound -> new Instruction.Bound(bound.comparison(), operand(bound.limit())))
                    .toList();
            emit(new Instruction.Choose(span, target, bounds));
        } else if (term instanceof Term.Binary binary) {
            Variable left = operand(binary.left());
            Variable right = operand(binary.right());
            traps.primitive(binary, target, left, right);
            emit(
                    new Instruction.Primitive(span, target, binary.operator(), left, right),
                    binary.left(),
                    binary.right());
        } else if (term instanceof Term.Not not) {
            Term zero = new Term.Literal(not.span(), BigInteger.ZERO);
            evaluate(new Term.Binary(not.span(), Operator.UNEQUAL, not.formula(), zero), target, span);
        } else if (term instanceof Term.MkRef cell) {
            emit(new Instruction.MkRef(span, target, operand(cell.content())));
        } else if (term instanceof Term.MkArray array) {
            emit(new Instruction.MkArray(span, target, operand(array.length())), array.length());
        } else if (term instanceof Term.Deref read) {
            Route route = Route.of(operand(read.pointer())).then(Route.DEREF);
            emit(new Instruction.Fetch(span, target, route), read.pointer());
        } else if (term instanceof Term.Index read) {
            emit(
                    new Instruction.Index(term.span(), target, operand(read.array()), operand(read.index())),
                    read.array(),
                    read.index());
        } else if (term instanceof Term.Length length) {
            emit(new Instruction.Length(span, target, operand(length.array())), length.array());
        } else if (term instanceof Term.Tuple tuple) {
            emit(new Instruction.Pack(
                    span, target, tuple.parts().stream().map(this::operand).toList()));
        } else {
            call((Term.Call) term, target);
        }
    }

    private void call(Term.Call call, Variable target) {
        String name = call.callee().name();
        Integer callee = functions.get(name);
        if (callee == null) {
            throw new Refusal(
                    "there is no function `" + name + "`",
                    call.callee().span(),
                    name.equals("while") || name.equals("for")
                            ? "there are no loops; write a recursive function"
                            : Spelling.didYouMean(name, functions.keySet()));
        }
        Statement.Definition definition = definitions.get(callee);
        if (definition.parameters().size() != call.arguments().size()) {
            throw Problems.arity(
                    name,
                    definition.parameters().size(),
                    call.arguments().size(),
                    call.span(),
                    "it is defined as " + Syntax.EXCERPTS.quoted(definition.heading()));
        }
        Set<Variable> arguments = new LinkedHashSet<>();
        for (Term argument : call.arguments()) {
            if (!arguments.add(operand(argument))) {
                Variable copy = variable(null, argument.span());
                evaluate(argument, copy, call.span());
                arguments.add(copy);
            }
        }
        emit(
                new Instruction.Call(call.span(), target, callee, labels.of(call), List.copyOf(arguments)),
                call.arguments().toArray(Term[]::new));
    }
}
