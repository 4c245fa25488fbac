/**
 * Reads the small C of the paper's examples into the expressions of §2, so that one checker and one interpreter serve both.
 * Every expression keeps its place in the C text. Start at {@link sepl.restrict.c.CReader}.
 */
package sepl.restrict.c;
