/**
 * Reads the SMT-LIB scripts of SL-COMP as formulas and predicates. Start at {@link sepl.sl.smtlib.SmtScript}.
 */
package sepl.sl.smtlib;
