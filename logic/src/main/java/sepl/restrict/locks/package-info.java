/** The flow-sensitive check of {@code lock} and {@code unlock} (§5). Start at {@link sepl.restrict.locks.LockCheck}. */
package sepl.restrict.locks;
