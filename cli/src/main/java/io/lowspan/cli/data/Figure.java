package io.lowspan.cli.data;

import io.lowspan.cli.base.Numbers;

/**
 * A measure of quality, beside that of a model that knows only the classes' shares or the mean of
 * these rows. NaN is unknown.
 */
public record Figure(String key, String name, double value, double baseline, boolean isShare) {
  public String text(double number) {
    return isShare
        ? Numbers.percent(number)
        : Numbers.digits(number, key.equals("rmse") || key.equals("mae") ? 6 : 4);
  }

  @Override
  public String toString() {
    return name + " " + text(value) + " (baseline " + text(baseline) + ")";
  }
}
