package sepl.restrict.types;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import sepl.block.Binder;
import sepl.block.Rest;
import sepl.document.Derivation;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.document.Symbol;
import sepl.restrict.syntax.Expr;
import sepl.restrict.syntax.Syntax;
import sepl.restrict.types.Constraints.Update;
import sepl.restrict.types.Node.Mark;
import sepl.text.Limits;

/** The typing derivation of an accepted program (Fig. 1). Contexts are left out, and a chain of lets is one step. */
public final class Derivations implements Expr.Visitor<Derivations.Rule> {
    record Rule(String name, List<Derivation> premises) {}

    private final Inference inference;
    private final TypePrinter printer;
    private final IdentityHashMap<Expr, List<Update>> updates = new IdentityHashMap<>();
    private final Function<Expr.Locking, String> locks;
    private int room = Limits.SHOWN;

    private Derivations(Inference inference, Function<Expr.Locking, String> locks) {
        this.locks = locks;
        this.inference = inference;
        this.printer = new TypePrinter(inference);
        for (Update update : inference.constraints.updates) {
            updates.computeIfAbsent(update.place(), place -> new ArrayList<>()).add(update);
        }
    }

    /** Each operation on a lock is shown with what {@code locks} says of it. */
    public static Derivation of(Expr program, Inference inference, Function<Expr.Locking, String> locks) {
        return new Derivations(inference, locks).derive(program);
    }

    private Derivation derive(Expr expr) {
        if (expr instanceof Expr.Sequence sequence && sequence.lines().size() == 1) {
            return derive(sequence.lines().get(0).value());
        }
        if (expr instanceof Expr.Typed typed) {
            return derive(typed.value());
        }
        boolean full = --room < 0;
        Rule rule = full ? new Rule("", List.of()) : expr.accept(this);
        Inference.Judgement judgement = inference.judgement(expr);
        Notation typed = new Notation.Builder()
                .add(Symbol.COLON)
                .space()
                .add(printer.type(judgement.type()))
                .add(Symbol.SEMICOLON)
                .build();
        return new Derivation(
                Prose.of(
                        Notation.of(Symbol.ENTAILS),
                        " ",
                        Syntax.EXCERPTS.code(expr.span()),
                        " ",
                        typed,
                        " ",
                        printer.effect(judgement),
                        full ? ", and so on" : ""),
                rule.name + (!full && inference.subsumed.contains(expr) ? ", then Sub" : ""),
                rule.premises);
    }

    private Rule rule(String name, Expr... premises) {
        List<Derivation> derived = new ArrayList<>();
        for (Expr premise : premises) {
            derived.add(derive(premise));
        }
        return new Rule(name, derived);
    }

    /** A restrict's location is one cell, unless the program has mixed it with cells that a {@code ref} makes, or moves the pointer. */
    private Derivation strength(Update update, String subject) {
        Node location = update.location().find();
        Notation name = printer.name(location);
        boolean many = location.is(Mark.ALLOCATED) || location.is(Mark.STEPPED);
        if (location.restricts() != null && !many) {
            return Derivation.leaf(subject, "a strong update: ", name, " is exactly one cell");
        }
        return location.is(Mark.QUANTIFIED) && !many
                ? Derivation.leaf(subject, "strong or weak, as each use chooses ", name)
                : Derivation.leaf(subject, "a weak update: ", name, " may stand for many cells");
    }

    @Override
    public Rule visitVar(Expr.Var variable) {
        return new Rule(
                inference.schemes.containsKey(variable.binder()) && !isInside(variable) ? "Inst" : "Var",
                updates.getOrDefault(variable, List.of()).stream()
                        .map(update -> strength(update, "here " + Syntax.quoted(update.assign()) + " is "))
                        .toList());
    }

    /** A recursive function is not polymorphic in its own body. */
    private boolean isInside(Expr.Var variable) {
        return inference.judgement(variable).type().equals(inference.types.get(variable.binder()));
    }

    @Override
    public Rule visitInt(Expr.Int integer) {
        return rule("Int");
    }

    @Override
    public Rule visitRef(Expr.Ref ref) {
        return rule("Ref", ref.value());
    }

    @Override
    public Rule visitDeref(Expr.Deref deref) {
        return rule("Deref", deref.pointer());
    }

    @Override
    public Rule visitAssign(Expr.Assign assign) {
        Rule rule = rule("Assign", assign.pointer(), assign.value());
        updates.getOrDefault(assign, List.of()).forEach(update -> rule.premises.add(strength(update, "")));
        return rule;
    }

    @Override
    public Rule visitLam(Expr.Lam lam) {
        Rule rule = rule("Lam'", lam.body());
        Expr.Affects affects = lam.affects();
        if (affects != null) {
            rule.premises.add(Derivation.leaf(
                    Syntax.EXCERPTS.quoted(affects.span()),
                    inference.variant.poly() ? " covers" : " is",
                    " what shows of this effect"));
        }
        return rule;
    }

    @Override
    public Rule visitApp(Expr.App app) {
        return rule("App", app.function(), app.argument());
    }

    @Override
    public Rule visitRestricted(Expr.Restricted restricted) {
        boolean mod = inference.variant.mod();
        Rule rule = rule(mod ? "Restrict''" : "Restrict'", restricted.pointer(), restricted.body());
        Inference.Locations locations = Objects.requireNonNull(inference.restricts.get(restricted));
        boolean writesOnly = mod && !locations.written();
        Notation effect = printer.effect(inference.judgement(restricted.body()));
        rule.premises.add(Derivation.leaf(
                writesOnly ? "nothing modifies the cell: " : "no access by another name: ",
                printer.excluded(locations.old(), writesOnly, effect)));
        rule.premises.add(Derivation.leaf(
                "no escape: ", printer.name(locations.fresh()), " is not in the context, the content or the result"));
        return rule;
    }

    @Override
    public Rule visitSequence(Expr.Sequence sequence) {
        List<Derivation> premises = new ArrayList<>();
        for (int i = 0; i < sequence.lines().size(); i++) {
            if (room <= 0) {
                premises.add(Derivation.leaf(Rest.of(sequence.lines().size() - i, "premise")));
                break;
            }
            Expr.Line line = sequence.lines().get(i);
            if (line.span().start() < line.span().end()) {
                premises.add(derive(line.value()));
            }
            Binder name = line.name();
            if (name != null && !name.name().equals(Syntax.TEMPORARY)) {
                premises.add(new Derivation(
                        Prose.of(
                                "from here on ",
                                name.notation(),
                                " ",
                                Notation.of(Symbol.COLON),
                                " ",
                                printer.of(name)),
                        inference.schemes.containsKey(name) ? "Poly" : "",
                        List.of()));
            }
        }
        return new Rule("Let", premises);
    }

    @Override
    public Rule visitIf(Expr.If conditional) {
        Expr otherwise = conditional.otherwise();
        return otherwise == null
                ? rule("If", conditional.test(), conditional.then())
                : rule("If", conditional.test(), conditional.then(), otherwise);
    }

    @Override
    public Rule visitOperation(Expr.Operation operation) {
        return rule("Op", operation.left(), operation.right());
    }

    @Override
    public Rule visitConstant(Expr.Constant constant) {
        return rule(constant.kind() == Expr.Constant.Kind.UNKNOWN ? "Assumed" : "Const");
    }

    @Override
    public Rule visitProject(Expr.Project project) {
        return rule(project.first() ? "Fst" : "Snd", project.pair());
    }

    @Override
    public Rule visitLocking(Expr.Locking locking) {
        Rule rule = rule(locking.acquires() ? "Lock" : "Unlock", locking.lock());
        rule.premises.add(Derivation.leaf(locks.apply(locking)));
        return rule;
    }

    @Override
    public Rule visitArray(Expr.Array array) {
        return rule("Array", array.count(), array.value());
    }

    @Override
    public Rule visitOffset(Expr.Offset offset) {
        return rule("Offset", offset.pointer(), offset.distance());
    }

    @Override
    public Rule visitPair(Expr.Pair pair) {
        return rule("Pair", pair.first(), pair.second());
    }

    @Override
    public Rule visitAddress(Expr.Address address) {
        return rule("Address", address.pointer());
    }

    @Override
    public Rule visitWhile(Expr.While loop) {
        return rule("While", loop.test(), loop.body());
    }

    @Override
    public Rule visitLabelled(Expr.Labelled labelled) {
        return rule("Label", labelled.body());
    }

    @Override
    public Rule visitExit(Expr.Exit exit) {
        return rule("Exit", exit.value());
    }

    @Override
    public Rule visitTyped(Expr.Typed typed) {
        return rule("Typed", typed.value());
    }
}
