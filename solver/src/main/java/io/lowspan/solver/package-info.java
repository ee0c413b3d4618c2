/**
 * Trains and serves regularised linear models. Start at {@link io.lowspan.solver.Trainer}.
 *
 * <p>A fit minimises the weighted mean of a {@link io.lowspan.solver.Loss} plus {@code lambda / 2 *
 * |x|^2}, and reports a bound on its distance from the true optimum. Rows, columns and classes are
 * counted from 0.
 */
package io.lowspan.solver;
