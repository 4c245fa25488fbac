/**
 * Whether a program can fault. Start at {@code ShapeAnalysis}, which runs the program on shapes. If that raises an
 * alarm, {@code FaultSearch} looks for a run that faults, and then the prover is asked.
 */
package sepl.sl.shape.analyse;
