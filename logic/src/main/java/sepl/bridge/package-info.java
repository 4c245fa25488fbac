/**
 * Translations from one logic into another, which may not know each other. {@link UfrlTranslator} takes separation
 * logic into UFRL.
 */
package sepl.bridge;
