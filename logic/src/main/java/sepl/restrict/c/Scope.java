package sepl.restrict.c;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.block.Binder;
import sepl.block.Bindings;
import sepl.block.Rejection;
import sepl.restrict.c.CType.Base;
import sepl.restrict.syntax.Expr;
import sepl.text.Refusal;
import sepl.text.Span;

/** What the names mean at a point of one reading, and what the reading has gathered beside its expressions. */
final class Scope {
    /** The item of a name that is local, or is declared before all items. */
    static final int NO_ITEM = -1;

    /** What a name stands for. */
    sealed interface Meaning {}

    /** Its binder stands for its address if it has a cell, and otherwise for its value. */
    record Variable(Binder binder, CType type, boolean hasCell, int item) implements Meaning {}

    /** Those that must come before a function call it through the cell. */
    record Function(Binder binder, Binder cell, CType result, List<CType> parameters) implements Meaning {}

    record TypeName(CType type) implements Meaning {}

    final Bindings<Meaning> names = new Bindings<>();
    final Map<String, CType.Struct> tags = new HashMap<>();

    /** The latest struct with each field, for {@code a->field} where {@code a} is not declared. */
    final Map<String, CType.Struct> owners = new HashMap<>();

    /** The fields that no struct declares, numbered as the parts of one struct from outside. */
    final Map<String, Integer> strayFields = new HashMap<>();

    final Map<String, Variable> undeclared = new LinkedHashMap<>();
    final Map<String, Variable> externs = new HashMap<>();
    final Map<String, Variable> globals = new HashMap<>();

    /** What comes before all items. */
    final Block prelude = new Block();

    final List<Rejection> objections = new ArrayList<>();
    final Survey survey;
    final Layout layout;

    int item;

    /** Whether the text being read is a fragment, which may use names that it does not declare. */
    boolean fragment;

    Scope(Survey survey, Layout layout) {
        this.survey = survey;
        this.layout = layout;
    }

    @Nullable
    Meaning find(Binder name) {
        return names.has(name.name()) ? names.meaning(name, "") : null;
    }

    /** Until the survey is done, every variable has a cell. */
    boolean needsCell(Binder name, CType type) {
        boolean scalar = type == Base.INT || type == Base.UNKNOWN || type instanceof CType.Pointer;
        return !scalar || !survey.done || survey.cells.contains(name.span());
    }

    Meaning meaning(Binder use) {
        if (names.has(use.name()) || !fragment) {
            return names.meaning(use, "declare it first, as in `int " + use.name() + ";`");
        }
        return undeclared.computeIfAbsent(use.name(), name -> fromOutside(use, Base.UNKNOWN));
    }

    Variable fromOutside(Binder name, CType type) {
        Span place = name.span();
        boolean hasCell = needsCell(name, type);
        if (type instanceof CType.Array || type instanceof CType.Struct || type == Base.LOCK) {
            prelude.let(name, false, layout.allocate(type, null, place), place);
        } else if (hasCell) {
            prelude.let(name, false, new Expr.Ref(layout.unknown(type, place), place), place);
        } else {
            prelude.let(name, false, layout.unknown(type, place), place);
        }
        return new Variable(name, type, hasCell, NO_ITEM);
    }

    /** §6: a restricted pointer has a value from the start. */
    void objectToNoValue(Span declaration) {
        objections.add(Rejection.at(
                declaration,
                "a restricted pointer has no first value",
                "does not say which object is restricted",
                "C allows this, but the paper does not. Give the pointer its value where it is declared, as in"
                        + " `int *restrict p = q;`."));
    }

    /** §6: a restricted pointer may move within its object, and may not be given another. */
    void objectToRetargeting(Span assignment) {
        objections.add(Rejection.at(
                assignment,
                "a restricted pointer is given a new target",
                "may point it at another object",
                "It may move within its object, as in `p++` or `p = p + 2`. For another object, declare another restricted"
                        + " pointer."));
    }

    static Refusal leftOut(String what, Span place, String mend) {
        return new Refusal(what + " is not part of this C", place, mend);
    }
}
