package io.lowspan.cli.options;

import io.lowspan.formats.Missing;
import io.lowspan.memory.Precision;
import io.lowspan.solver.Column;
import io.lowspan.solver.Method;
import io.lowspan.solver.Metric;
import io.lowspan.solver.Multiclass;
import io.lowspan.solver.Scaling;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Parses option values, so that a bad one is refused before any file is read. */
public final class Converters {
  private Converters() {}

  /** Registers the converters that go by an option's type. */
  public static void register(CommandLine command) {
    Choices.register(command, Method.class);
    Choices.register(command, Missing.class);
    Choices.register(command, Column.DateOrder.class);
    Choices.register(command, Multiclass.class);
    Choices.register(command, ProblemOptions.LossName.class);
    Choices.register(command, MethodOptions.SketchName.class);
    Choices.register(command, MethodOptions.SolverName.class);
    Choices.register(command, FeatureOptions.KernelName.class);
    Choices.register(command, TuningOptions.Split.class);
  }

  private static double number(String text) {
    try {
      double value = new BigDecimal(text).doubleValue();
      if (Double.isFinite(value)) {
        return value;
      }
    } catch (NumberFormatException _) {
      // Refused below, with the values that are too large.
    }
    throw new TypeConversionException("'" + text + "' is not a finite number, like 0.5 or 1e-5");
  }

  private static int wholeNumber(String text, int least) {
    double value = number(text);
    if (value != (int) value || value < least) {
      throw new TypeConversionException(
          "'%s' is not a whole number from %s to %s".formatted(text, least, Integer.MAX_VALUE));
    }
    return (int) value;
  }

  /** A number above 0. */
  public static final class Positive implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      double value = number(text);
      if (value <= 0) {
        throw new TypeConversionException("it must be greater than 0, not " + text);
      }
      return value;
    }
  }

  /** A number from 0. */
  static final class NotNegative implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      double value = number(text);
      if (value < 0) {
        throw new TypeConversionException("it must be at least 0, not " + text);
      }
      return value;
    }
  }

  /** The strength of the penalty. */
  public static final class Lambda implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      double value = number(text);
      if (value <= 0) {
        throw new TypeConversionException(
            "lambda must be greater than 0, not "
                + text
                + ": without the penalty there may be no optimum, and there is no error bound");
      }
      return value;
    }
  }

  /** A number strictly between 0 and 1. */
  public static final class Fraction implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      double value = number(text);
      if (value <= 0 || value >= 1) {
        throw new TypeConversionException("it must lie between 0 and 1, not " + text);
      }
      return value;
    }
  }

  /** A number from 0 to 1. */
  static final class Share implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      double value = number(text);
      if (value < 0 || value > 1) {
        throw new TypeConversionException("it must be from 0 to 1, not " + text);
      }
      return value;
    }
  }

  /** A whole number from 1. */
  public static final class Count implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      return wholeNumber(text, 1);
    }
  }

  /** A whole number from 0. */
  public static final class CountOrZero implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      return wholeNumber(text, 0);
    }
  }

  /** Bytes, as in {@code 512m} or {@code 1.5GiB}; every unit is a power of 1024. */
  public static final class Size implements ITypeConverter<Long> {
    private static final Pattern SIZE = Pattern.compile("(\\d+\\.?\\d*) ?(?:([kmgt])i?)?b?");

    @Override
    public Long convert(String text) {
      Matcher size = SIZE.matcher(text.toLowerCase(Locale.ROOT));
      if (!size.matches()) {
        throw new TypeConversionException("'" + text + "' is not a size, like 512m or 4g");
      }
      int power = size.group(2) == null ? 0 : 1 + "kmgt".indexOf(size.group(2));
      return (long) Math.scalb(number(size.group(1)), 10 * power);
    }
  }

  /** A map and its number of features, as in {@code fourier:1000}. */
  static final class Features implements ITypeConverter<FeatureOptions.MapChoice> {
    @Override
    public FeatureOptions.MapChoice convert(String text) {
      String[] parts = text.split(":", -1);
      if (parts.length != 2) {
        throw new TypeConversionException(
            "'" + text + "' is not of the form fourier:D, nystrom:D or convolution:D");
      }
      return new FeatureOptions.MapChoice(
          Choices.parse(FeatureOptions.MapName.class, parts[0]), wholeNumber(parts[1], 1));
    }
  }

  /** A value, or {@code auto} for none. */
  abstract static class OrAuto<T> implements ITypeConverter<Automatic<T>> {
    abstract T value(String text);

    @Override
    public final Automatic<T> convert(String text) {
      return text.equalsIgnoreCase("auto")
          ? Automatic.auto()
          : new Automatic<>(Optional.of(value(text)));
    }
  }

  static final class CountOrAuto extends OrAuto<Integer> {
    @Override
    Integer value(String text) {
      return wholeNumber(text, 1);
    }
  }

  static final class PositiveOrAuto extends OrAuto<Double> {
    @Override
    Double value(String text) {
      return new Positive().convert(text);
    }
  }

  static final class PrecisionOrAuto extends OrAuto<Precision> {
    @Override
    Precision value(String text) {
      return Choices.parse(Precision.class, text);
    }
  }

  static final class ScalingOrAuto extends OrAuto<Scaling> {
    @Override
    Scaling value(String text) {
      return Choices.parse(Scaling.class, text);
    }
  }

  static final class MetricOrAuto extends OrAuto<Metric> {
    @Override
    Metric value(String text) {
      return Choices.parse(Metric.class, text);
    }
  }
}
