package sepl.regions.types;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import sepl.block.Binder;
import sepl.block.Rest;
import sepl.document.Block;
import sepl.document.Derivation;
import sepl.document.Finding;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.document.Symbol;
import sepl.document.Verdict;
import sepl.regions.syntax.Expr;
import sepl.regions.syntax.Program;
import sepl.regions.syntax.Program.Routine;
import sepl.regions.syntax.Syntax;
import sepl.regions.types.Holders.Holder;
import sepl.text.Limits;
import sepl.text.Spelling;

/** The typing derivation of an accepted program (Fig. 4). Contexts are left out, and a chain of T-Let is one step. */
public final class Derivations implements Survival.Observer, Expr.Visitor<String> {
    private static final int MOST_LISTED = 6;

    private final Typing typing;
    private final TypePrinter printer;
    private final IdentityHashMap<Expr.Line, List<String>> retiredBy = new IdentityHashMap<>();
    private int room = Limits.SHOWN;

    public Derivations(Typing typing) {
        this.typing = typing;
        this.printer = typing.printer;
    }

    @Override
    public void after(Expr.Line line, List<Holder> scope, List<Holder> retired) {
        retiredBy.put(
                line,
                retired.stream()
                        .flatMap(holder -> Stream.ofNullable(holder.name))
                        .map(Binder::quoted)
                        .toList());
    }

    public Finding finding() {
        List<Routine> routines = List.copyOf(typing.program.routines().values());
        return Finding.of(Verdict.ACCEPTED).then(new Block.Outline(each(routines, this::routine)));
    }

    private <T> List<Derivation> each(List<T> items, Function<T, List<Derivation>> derive) {
        List<Derivation> derived = new ArrayList<>();
        for (int i = 0; i < items.size(); i++) {
            if (room <= 0) {
                derived.add(Derivation.leaf(Rest.of(items.size() - i, "premise")));
                break;
            }
            derived.addAll(derive.apply(items.get(i)));
        }
        return derived;
    }

    private List<Derivation> routine(Routine routine) {
        if (typing.program.isMain(routine)) {
            return derive(routine.body());
        }
        Signature signature = typing.signature(routine);
        Prose claim = Prose.of(
                Syntax.EXCERPTS.code(routine.heading()), " ", typed(printer.signature(signature), signature.effect()));
        if (routine.kind() == Program.Kind.DECLARED) {
            return List.of(new Derivation(claim, routine.body().parts().get(0).accept(this), List.of()));
        }
        return List.of(new Derivation(claim, "signature", derive(routine.body())));
    }

    private Prose typed(Notation type, Effect effect) {
        Notation.Builder out = new Notation.Builder().add(Symbol.COLON).space().add(type);
        return effect.isPure()
                ? Prose.of(out.build())
                : Prose.of(out.add(Symbol.COMMA).build(), " ", printer.effect(effect));
    }

    private List<Derivation> derive(Expr expr) {
        if (expr instanceof Expr.Sequence sequence && sequence.lines().size() == 1) {
            return derive(sequence.lines().get(0).value());
        }
        room--;
        List<Derivation> premises = expr instanceof Expr.Sequence sequence
                ? each(sequence.lines(), this::line)
                : each(expr.parts(), this::derive);
        Event event = typing.event(expr);
        if (event != null && !event.mapping().isEmpty()) {
            premises.add(sideCondition(event));
        }
        Type type = typing.type(expr);
        Prose claim = Prose.of(
                Notation.of(Symbol.ENTAILS),
                " ",
                Syntax.EXCERPTS.code(expr.span()),
                " ",
                typed(event == null ? printer.brief(type) : printer.type(type), typing.effect(expr)));
        return List.of(new Derivation(claim, expr.accept(this), premises));
    }

    private List<Derivation> line(Expr.Line line) {
        List<Derivation> steps = new ArrayList<>(derive(line.value()));
        List<String> retired = retiredBy.getOrDefault(line, List.of());
        if (!retired.isEmpty()) {
            List<String> shown = new ArrayList<>(retired.subList(0, Math.min(MOST_LISTED, retired.size())));
            shown.addAll(
                    retired.size() > MOST_LISTED
                            ? List.of(Spelling.count(retired.size() - MOST_LISTED, "other"))
                            : List.of());
            steps.add(
                    Derivation.leaf("this retires ", Spelling.list(shown, "and"), ", which the rest does not mention"));
        }
        if (line.name() != null) {
            steps.add(Derivation.leaf(
                    "from here on ",
                    line.name().notation(),
                    " ",
                    typed(printer.brief(typing.type(line.value())), Effect.PURE)));
        }
        return steps;
    }

    private Derivation sideCondition(Event event) {
        List<Prose> pairs = event.mapping().entrySet().stream()
                .limit(MOST_LISTED)
                .map(pair -> Prose.of(new Notation.Builder()
                        .add(printer.brief(pair.getKey()))
                        .infix(Symbol.POINTS_TO)
                        .add(printer.brief(pair.getValue()))
                        .build()))
                .toList();
        return Derivation.leaf(
                event.cause() instanceof Expr.Call
                        ? "the substitution is injective: "
                        : "the regions move one to one: ",
                Prose.join(pairs, ", "),
                event.mapping().size() > MOST_LISTED ? ", ..." : "");
    }

    @Override
    public String visitVariable(Expr.Variable variable) {
        return "T-Var";
    }

    @Override
    public String visitConstant(Expr.Constant constant) {
        return "T-Cst";
    }

    @Override
    public String visitPrimitive(Expr.Primitive primitive) {
        return primitive.isLazy() ? "T-If" : "T-Call";
    }

    @Override
    public String visitField(Expr.Field field) {
        return "T-Fld";
    }

    @Override
    public String visitAlloc(Expr.Alloc alloc) {
        return "T-Alloc";
    }

    @Override
    public String visitAssign(Expr.Assign assign) {
        return "T-Assign";
    }

    @Override
    public String visitCall(Expr.Call call) {
        return "T-Call";
    }

    @Override
    public String visitSequence(Expr.Sequence sequence) {
        return "T-Let";
    }

    @Override
    public String visitIf(Expr.If conditional) {
        return "T-If";
    }

    @Override
    public String visitWhile(Expr.While loop) {
        return "T-While";
    }

    @Override
    public String visitAssert(Expr.Assert assertion) {
        return "T-Assert";
    }

    @Override
    public String visitOld(Expr.Old old) {
        return "T-Old";
    }

    @Override
    public String visitNewArray(Expr.NewArray array) {
        return "T-Array";
    }

    @Override
    public String visitLength(Expr.Length length) {
        return "T-Length";
    }

    @Override
    public String visitElement(Expr.Element element) {
        return element.isOfArray() ? "T-Get" : "T-Fld";
    }

    @Override
    public String visitStore(Expr.Store store) {
        return "T-Set";
    }

    @Override
    public String visitQuantifier(Expr.Quantifier quantifier) {
        return "T-Quant";
    }

    @Override
    public String visitDeclared(Expr.Declared declared) {
        return "assumed";
    }
}
