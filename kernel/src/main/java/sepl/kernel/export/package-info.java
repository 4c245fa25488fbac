/**
 * Makes slides or a handout of a notebook, as one HTML file. Start at {@link sepl.kernel.export.Export}.
 *
 * <p>The Java here decides what is shown, and in which order. All that comes from the notebook enters the file as data.
 * The file's scripts turn that into elements, through a sanitizer, and fit them to the page, which only a browser can do.
 */
package sepl.kernel.export;
