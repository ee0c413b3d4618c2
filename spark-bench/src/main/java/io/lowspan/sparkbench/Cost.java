package io.lowspan.sparkbench;

/**
 * What a fit has taken so far.
 *
 * @param bytesOut those that the driver broadcast, tasks included, as Spark stores them
 * @param bytesBack those of the tasks' results and shuffles
 */
record Cost(double seconds, int jobs, long bytesOut, long bytesBack) {}
