package sepl.regions;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import sepl.block.Excerpts;
import sepl.block.Rest;
import sepl.document.Block;
import sepl.document.Finding;
import sepl.document.Prose;
import sepl.document.Verdict;
import sepl.regions.syntax.Expr;
import sepl.regions.syntax.Program.Routine;
import sepl.regions.syntax.Syntax;
import sepl.regions.types.Effect;
import sepl.regions.types.Event;
import sepl.regions.types.Holders.Holder;
import sepl.regions.types.Pictures;
import sepl.regions.types.Signature;
import sepl.regions.types.Survival;
import sepl.regions.types.TypePrinter;
import sepl.regions.types.Typing;
import sepl.text.Span;
import sepl.text.Spelling;

/** What an accepted program is answered with: each function's signature, each outer name's type, and the regions. */
final class Summary implements Survival.Observer {
    private final Typing typing;
    private final Expr.Line last;
    private List<Holder> names = List.of();

    Summary(Typing typing) {
        this.typing = typing;
        List<Expr.Line> lines = typing.program.main().body().lines();
        this.last = lines.get(lines.size() - 1);
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public void after(Expr.Line line, List<Holder> scope, List<Holder> retired) {
        if (line == last) {
            names = List.copyOf(scope);
        }
    }

    Finding finding() {
        TypePrinter printer = typing.printer;
        List<List<Prose>> rows = new ArrayList<>();
        for (Routine routine : typing.program.routines().values()) {
            if (!typing.program.isMain(routine) && rows.size() < Rest.MOST_NAMES) {
                Signature signature = typing.signature(routine);
                rows.add(List.of(
                        Prose.of(Syntax.EXCERPTS.code(routine.heading())),
                        Prose.of(printer.signature(signature), ", ", printer.effect(signature.effect()))));
            }
        }
        for (Holder holder : names.subList(0, Math.min(names.size(), Rest.MOST_NAMES - rows.size()))) {
            Event event = holder.retiredBy();
            rows.add(List.of(
                    Prose.of(Objects.requireNonNull(holder.name).notation()),
                    Prose.of(
                            printer.type(holder.type),
                            event == null
                                    ? ""
                                    : ", retired at "
                                            + Excerpts.place(event.cause().span()) + " by "
                                            + Syntax.quoted(event.cause()))));
        }
        int total = typing.program.routines().size() - 1 + names.size();
        return Finding.of(Verdict.ACCEPTED)
                .remarking(Prose.of(" with type ", printer.type(typing.type(last.value()))))
                .then(Rest.names(rows, total))
                .then(polymorphic())
                .then(Pictures.of(Pictures.names(names, null), printer, Effect.PURE)
                        .ifAny());
    }

    /** Says why a function has several rows. */
    private List<Block> polymorphic() {
        Set<Span> seen = new HashSet<>();
        Set<String> repeated = new LinkedHashSet<>();
        for (Routine routine : typing.program.routines().values()) {
            if (!seen.add(routine.heading()) && repeated.size() < Rest.MOST_NAMES) {
                repeated.add(routine.name().quoted());
            }
        }
        if (repeated.isEmpty()) {
            return List.of();
        }
        return List.of(Block.say(
                Spelling.list(List.copyOf(repeated), "and"),
                repeated.size() == 1 ? " is" : " are",
                " polymorphic, with a signature for each type in use."));
    }
}
