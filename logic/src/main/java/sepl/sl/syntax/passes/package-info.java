/**
 * Walks over the trees that many parts need and that change no meaning: free variables, fresh names, field reads
 * spelled out, and named programs written out. Start at {@link sepl.sl.syntax.passes.FreeVariables}.
 */
package sepl.sl.syntax.passes;
