/**
 * From trees to notation, with no more parentheses than the parser needs. Start at
 * {@link sepl.sl.syntax.print.Printer}.
 */
package sepl.sl.syntax.print;
