/**
 * From text to trees, by recursive descent, with errors that show the place and the mend. Start at
 * {@link sepl.sl.syntax.parse.Parser}, which hands over to one parser each for terms, formulas, commands and
 * procedures.
 */
package sepl.sl.syntax.parse;
