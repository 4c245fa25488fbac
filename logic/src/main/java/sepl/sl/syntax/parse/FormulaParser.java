package sepl.sl.syntax.parse;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Program;
import sepl.sl.syntax.ast.Definition;
import sepl.sl.syntax.ast.Fixpoint;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.Exists;
import sepl.sl.syntax.ast.Formula.Fix;
import sepl.sl.syntax.ast.Formula.Forall;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Formula.Iff;
import sepl.sl.syntax.ast.Formula.Implies;
import sepl.sl.syntax.ast.Formula.Named;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.Recursion;
import sepl.sl.syntax.ast.Formula.Substitution;
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.syntax.ast.Formula.Wand;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.ast.Transformer;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.text.TokenKind;
import sepl.text.Tokens;

/** Reads formulas, one method for each level of precedence, and resolves the names in them. */
final class FormulaParser {
    /** Usual names for the predicates of the prelude. */
    private static final Map<String, String> IN_OTHER_BOOKS = Map.of(
            "lseg", "ls", "listseg", "ls", "seg", "ls", "sll", "list", "islist", "list", "bintree", "tree", "btree",
            "tree", "istree", "tree");

    private final Cursor in;
    private final Scope scope;
    private final TermParser terms;
    private final AtomParser atoms;
    private final CommandParser commands;
    private final Binders binders = new Binders();

    /** Where each use of a recursion variable or a predicate stands. */
    private final IdentityHashMap<Formula, Span> places = new IdentityHashMap<>();

    FormulaParser(Cursor in, Scope scope, TermParser terms) {
        this.in = in;
        this.scope = scope;
        this.terms = terms;
        this.atoms = new AtomParser(in, scope, terms);
        this.commands = new CommandParser(in, scope, terms, this::assertion);
    }

    CommandParser commands() {
        return commands;
    }

    /** A whole formula, whose fixpoints and whose calls of the predicates being defined are all positive. */
    Formula checked(List<Predicate> beingDefined) {
        Formula formula = binders.withPredicates(beingDefined, this::formula);
        new Positivity(places, beingDefined, in.budget()).check(formula);
        return formula;
    }

    private Formula assertion() {
        return binders.withNone(() -> checked(List.of()));
    }

    private Formula formula() {
        Formula left = implication();
        return in.accept("<=>") ? new Iff(left, in.nested(this::formula)) : left;
    }

    private Formula implication() {
        Formula left = Formulas.or(chain("||", this::conjunction));
        if (in.accept("=>")) {
            return new Implies(left, in.nested(this::implication));
        }
        return in.accept("-*") ? new Wand(left, in.nested(this::implication)) : left;
    }

    private Formula conjunction() {
        return Formulas.and(chain("&&", this::separation));
    }

    private Formula separation() {
        return Formulas.star(chain("*", this::unary));
    }

    private List<Formula> chain(String operator, Supplier<Formula> part) {
        List<Formula> parts = new ArrayList<>();
        do {
            parts.add(part.get());
        } while (in.accept(operator));
        return parts;
    }

    private Formula unary() {
        if (in.accept("!")) {
            return new Not(in.nested(this::unary));
        }
        if (in.at("exists") || in.at("forall")) {
            return in.nested(this::quantifier);
        }
        if (in.at("mu") || in.at("nu")) {
            return in.nested(this::fixpoint);
        }
        if (in.atWord("let") && in.kind(1) == TokenKind.NAME && in.symbol(2).equals("=")) {
            return let();
        }
        Formula formula = primary();
        while (in.at("[")) {
            formula = substitution(formula);
        }
        return formula;
    }

    private Formula quantifier() {
        boolean exists = in.take().equals("exists");
        List<String> variables = new ArrayList<>();
        do {
            variables.add(in.name("a variable"));
        } while (in.accept(","));
        in.expect(".", "write `" + (exists ? "exists" : "forall") + " x, y. P`");
        Formula formula = formula();
        for (int i = variables.size() - 1; i >= 0; i--) {
            formula = exists ? new Exists(variables.get(i), formula) : new Forall(variables.get(i), formula);
        }
        return formula;
    }

    private Formula fixpoint() {
        String binder = in.take();
        String written = in.name("a name for the fixpoint");
        List<String> parameters = in.at("(") ? parameters() : List.of();
        in.expect(".", "write `" + binder + " X. P`");
        String name = binders.unshadowed(written, in.tokens());
        Formula body = binders.with(written, new Binders.Recursive(name, parameters), this::formula);
        return new Fix(binder.equals("mu") ? Fixpoint.LEAST : Fixpoint.GREATEST, name, parameters, body);
    }

    List<String> parameters() {
        Set<String> names = new LinkedHashSet<>();
        terms.arguments(() -> {
            Span place = in.span();
            String name = in.name("a parameter");
            if (!names.add(name)) {
                throw new Refusal("`" + name + "` is a parameter twice", place, "give each its own name");
            }
            return new Variable(name);
        });
        return List.copyOf(names);
    }

    /** A run of {@code let}s is a chain, and not nesting. */
    private Formula let() {
        in.skip();
        String name = in.take();
        in.skip();
        Formula value = in.nested(this::formula);
        if (!in.acceptWord("in")) {
            throw in.expected("`in`", "write `let A = P in Q`");
        }
        return binders.with(name, new Binders.Abbreviation(value), this::formula);
    }

    private Formula substitution(Formula body) {
        int opener = in.position();
        int closer = in.tokens().partner(opener);
        if (closer < opener + 4 || !in.tokens().is(closer - 2, "/")) {
            throw in.refuse("a substitution is written `P[E/x]`", "it sets one variable `x` to the value of `E`");
        }
        in.skip();
        Term value = in.upTo(closer - 2, () -> terms.plain("a substitution"));
        in.expect("/", "a substitution sets one variable; for two, write `P[E/x][F/y]`");
        String variable = in.name("a variable");
        in.close("]", opener);
        return new Substitution(body, value, variable);
    }

    private Formula primary() {
        if (atoms.isNext()) {
            return atoms.atom();
        }
        if (in.kind() == TokenKind.NAME) {
            return named();
        }
        int start = in.position();
        if (in.accept("(")) {
            Formula inner = in.nested(this::formula);
            in.close(")", start);
            return inner;
        }
        if (in.at("true") || in.at("false")) {
            return Formulas.constant(in.take().equals("true"));
        }
        if (in.accept("emp")) {
            return Formulas.EMP;
        }
        if (in.at("[") && in.tokens().is(in.tokens().partner(start) + 1, ":=")) {
            throw commands.bracketed();
        }
        throw in.expected("a formula", in.at("_") ? "an address needs a name, as in `exists x. x |-> _`" : null);
    }

    private Formula named() {
        int start = in.position();
        Span place = in.span();
        String name = in.take();
        Binders.Meaning local = binders.find(name);
        if (local instanceof Binders.Abbreviation abbreviation) {
            return abbreviation.formula();
        }
        if (local instanceof Binders.Recursive recursive) {
            List<String> set = in.at("(") ? recursive.parameters() : List.of();
            return placed(new Recursion(recursive.name(), set, arguments(name, set, start)), start);
        }
        Definition definition = local instanceof Binders.Defining own ? own.predicate() : scope.find(name, place);
        if (definition instanceof Predicate predicate) {
            return placed(new Call(predicate, arguments(name, predicate.parameters(), start)), start);
        }
        if (definition instanceof Named formula) {
            if (in.at("(")) {
                throw in.refuse(
                        "the formula `" + name + "` takes no arguments", "write `" + name + "[E/x]`, or a `pred`");
            }
            return formula;
        }
        Formula builtIn = in.at("(") ? builtIn(start) : null;
        if (builtIn == null) {
            throw notAFormula(name, start, definition);
        }
        return builtIn;
    }

    private Formula placed(Formula use, int start) {
        places.put(use, in.spanFrom(start));
        return use;
    }

    private List<Term> arguments(String name, List<String> parameters, int start) {
        List<Term> arguments = in.at("(") ? terms.arguments(() -> terms.plain("an argument")) : List.of();
        int given = arguments.size();
        if (given != parameters.size()) {
            throw new Refusal(
                    "`" + name + "` takes " + Spelling.count(parameters.size(), "argument") + ", but " + given
                            + (given == 1 ? " is" : " are") + " given",
                    in.spanFrom(start),
                    "write `" + name + (parameters.isEmpty() ? "" : "(" + String.join(", ", parameters) + ")") + "`");
        }
        return arguments;
    }

    private @Nullable Formula builtIn(int start) {
        for (Kind kind : Kind.TESTED) {
            if (in.tokens().isWord(start, kind.test())) {
                requireVisible(kind.test(), start);
                return new HasKind(
                        kind, arguments(kind.test(), List.of("E"), start).get(0));
            }
        }
        for (Transformer transformer : Transformer.values()) {
            if (in.tokens().isWord(start, transformer.word())) {
                requireVisible(transformer.word(), start);
                return in.nested(() -> transform(transformer));
            }
        }
        return null;
    }

    /** A built-in prints in lower case, so in no letter case can it be used where that spelling means something else. */
    private void requireVisible(String builtIn, int start) {
        Span place = in.tokens().span(start);
        Definition own = scope.find(builtIn, place);
        if (own instanceof Predicate || own instanceof Named || binders.find(builtIn) instanceof Binders.Defining) {
            throw new Refusal("your own `" + builtIn + "` hides the built-in one", place, "give yours another name");
        }
    }

    /** A command has no commas of its own, so it is all that follows the last comma or comes before the first. */
    private Formula transform(Transformer transformer) {
        Tokens tokens = in.tokens();
        int opener = in.position();
        int closer = tokens.partner(opener) < 0 ? tokens.size() : tokens.partner(opener);
        List<Integer> commas = Commas.within(tokens, opener);
        if (commas.isEmpty()) {
            String word = transformer.word();
            throw in.refuse("`" + word + "` takes a formula and a command", "write `" + word + "(x = 1, x := 1)`");
        }
        in.skip();
        int last = commas.get(commas.size() - 1);
        Formula formula;
        Command command;
        if (!commands.looksLikeOne(last + 1, closer) && commands.looksLikeOne(opener + 1, commas.get(0))) {
            command = in.upTo(commas.get(0), commands::sequence);
            in.expect(",", null);
            formula = formula();
        } else {
            formula = in.upTo(last, this::formula);
            in.expect(",", null);
            command = commands.sequence();
        }
        in.close(")", opener);
        return new Transform(transformer, formula, command);
    }

    private Refusal notAFormula(String name, int start, @Nullable Definition definition) {
        Span place = in.tokens().span(start);
        if (definition != null) {
            String mend = definition instanceof Program ? "try `run " + name + "` or `wlp(Q, " + name + ")`" : null;
            return new Refusal("`" + name + "` is a " + definition.sort() + ", not a formula", place, mend);
        }
        if (in.at(":=")) {
            return new Refusal("a command is not a formula", in.span(), "to execute a command, write `run C on M`");
        }
        List<String> known = new ArrayList<>(binders.names());
        known.addAll(scope.names());
        known.addAll(List.of("wlp", "sp", "isint", "isbool", "isloc", "emp", "true", "false", "exists", "forall"));
        String close = name.equals("wp") ? "did you mean `wlp`?" : Spelling.didYouMean(name, known);
        String synonym = IN_OTHER_BOOKS.get(name.toLowerCase(Locale.ROOT));
        if (synonym != null && in.at("(")) {
            close = "the prelude calls it `" + synonym + "`";
        }
        if (in.at("(")) {
            boolean inDefinition = in.tokens().isWord(0, "pred") || in.tokens().isWord(0, "copred");
            String define = inDefinition
                    ? "define it first, or if each calls the other, here after `with`"
                    : "define it first, as in `pred " + name + "(x) = ...`";
            return new Refusal("there is no predicate `" + name + "`", place, close == null ? define : close);
        }
        if (close == null && Character.isUpperCase(name.codePointAt(0))) {
            return new Refusal(
                    "`" + name + "` is not defined",
                    place,
                    "define it first, as in `formula " + name + " = x |-> 1, 2`");
        }
        Refusal product = close == null || name.length() < 3 ? atoms.product(start, in.position()) : null;
        if (product != null) {
            return product;
        }
        return new Refusal(
                "there is no formula `" + name + "`",
                place,
                close == null ? "if it is a variable, compare it, as in `" + name + " = true`" : close);
    }
}
