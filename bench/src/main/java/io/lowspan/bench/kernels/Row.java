package io.lowspan.bench.kernels;

import java.util.List;
import java.util.function.Function;

/**
 * One line of the table.
 *
 * @param target the least ratio to the main peer that is promised; NaN if none is
 * @param resultRows with {@code resultColumns}, the entries that the contenders must agree on
 * @param contenders makes the inputs and lists the contenders, ours first
 */
record Row(
    String name,
    double target,
    boolean quick,
    double flops,
    int resultRows,
    int resultColumns,
    Function<Inputs, List<Contender>> contenders) {}
