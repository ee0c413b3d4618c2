package io.lowspan.cli.report;

import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Places values along one side of a chart, between round limits. */
final class Axis {
  private static final int TICKS = 5;

  private final String title;
  private final boolean logarithmic;
  private final double low;
  private final double step;
  private final int steps;

  private Axis(String title, boolean logarithmic, double leastStep, DoubleStream values) {
    this.title = title;
    this.logarithmic = logarithmic;
    DoubleSummaryStatistics range =
        values.filter(this::holds).map(this::scaled).summaryStatistics();
    double min = range.getCount() == 0 ? 0 : range.getMin();
    double span = range.getCount() == 0 ? 0 : range.getMax() - min;
    double least = Math.max(leastStep, Math.abs(min) * 1e-5);
    double rough = Math.max(least, span > 0 ? span / TICKS : Math.max(1, Math.abs(min)) / TICKS);
    double power = Math.pow(10, Math.floor(Math.log10(rough)));
    this.step = power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : rough > power ? 2 : 1);
    this.low = Math.floor(min / step) * step;
    this.steps = Math.clamp((long) Math.ceil((min + span - low) / step), 1, 2 * TICKS);
  }

  static Axis linear(String title, DoubleStream values) {
    return new Axis(title, false, 0, values);
  }

  static Axis counting(String title, int last) {
    return new Axis(title, false, 1, DoubleStream.of(0, last));
  }

  static Axis logarithmic(String title, DoubleStream values) {
    return new Axis(title, true, 1, values);
  }

  String title() {
    return title;
  }

  /** Returns whether a value can be drawn. */
  boolean holds(double value) {
    return Double.isFinite(scaled(value));
  }

  /** Returns a value's place, from 0 to 1. */
  double place(double value) {
    return (scaled(value) - low) / (step * steps);
  }

  double[] ticks() {
    return IntStream.rangeClosed(0, steps)
        .mapToDouble(i -> Math.rint(low / step + i) * step)
        .map(tick -> logarithmic ? Math.pow(10, tick) : tick)
        .toArray();
  }

  private double scaled(double value) {
    return logarithmic ? Math.log10(value) : value;
  }
}
