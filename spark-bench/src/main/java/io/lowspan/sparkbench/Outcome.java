package io.lowspan.sparkbench;

/**
 * How a contender did.
 *
 * @param passes over the data
 * @param bound the judge's
 * @param cutOff whether its time ran out first
 */
record Outcome(String name, int passes, double bound, boolean cutOff, Cost cost) {}
