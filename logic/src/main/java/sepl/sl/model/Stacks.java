package sepl.sl.model;

/** Which stacks a judgement ranges over: those that give every variable a value, or all. */
public enum Stacks {
    TOTAL,
    PARTIAL
}
