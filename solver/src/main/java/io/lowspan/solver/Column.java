package io.lowspan.solver;

import io.lowspan.solver.internal.vector.Checks;
import java.time.DayOfWeek;
import java.time.Month;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One column of a {@link Schema}: what it is for, and how its cells become features. Immutable. */
public final class Column {
  /** What a column is for. */
  public enum Role {
    FEATURE,
    TARGET,
    WEIGHT,
    /** A number that multiplies the prediction; see {@link Dataset#withExposure}. */
    EXPOSURE,
    IGNORED
  }

  /** What a column holds. */
  public enum Type {
    /** One feature. */
    NUMBER,
    /** One feature of 0 or 1, from any spelling of true and false. */
    BOOLEAN,
    /** A feature of 0 or 1 for each category. */
    CATEGORY,
    /** Years since the mean date, then 0 or 1 for each weekday, month and perhaps hour. */
    DATE,
    /** A feature for each bucket of hashed words and word pairs. */
    TEXT
  }

  /** How a date such as 01/02/03 is to be read. */
  public enum DateOrder {
    DMY,
    MDY,
    YMD
  }

  private static final int WEEKDAYS = 7;
  private static final int MONTHS = 12;
  private static final int HOURS = 24;

  private final String name;
  private final Type type;
  private Role role = Role.FEATURE;
  private List<String> categories = List.of();
  private double fill = Double.NaN;
  private double least = Double.NaN;
  private double greatest = Double.NaN;
  private @Nullable Character unit;
  private @Nullable DateOrder dateOrder;
  private boolean hours;
  private double[] termWeights = {};

  private Column(String name, Type type) {
    this.name = Objects.requireNonNull(name, "name");
    this.type = type;
  }

  /** Returns a column of numbers. In a file with no header, every name is empty. */
  public static Column number(String name) {
    return new Column(name, Type.NUMBER);
  }

  /** Returns a column of true and false. */
  public static Column bool(String name) {
    return new Column(name, Type.BOOLEAN);
  }

  /**
   * Returns a column of these distinct words, of which the empty one stands for a missing value. A
   * target lists none: its words are the model's {@link Model#classes}.
   */
  public static Column category(String name, List<String> categories) {
    if (new HashSet<>(categories).size() < categories.size()) {
      throw new IllegalArgumentException("the categories of '" + name + "' repeat");
    }
    return new Column(name, Type.CATEGORY).with(copy -> copy.categories = List.copyOf(categories));
  }

  /** Returns a column of dates, whose trend counts from {@code mean}, in seconds since 1970. */
  public static Column date(String name, double mean, boolean hours) {
    return new Column(name, Type.DATE).withFill(mean).with(copy -> copy.hours = hours);
  }

  /** Returns a column of free text, with a weight for each bucket that its terms are hashed to. */
  public static Column text(String name, double[] termWeights) {
    double[] weights = termWeights.clone();
    for (double weight : weights) {
      requireFinite("the weight of a term", weight);
    }
    return new Column(name, Type.TEXT).with(copy -> copy.termWeights = weights);
  }

  private Column with(Consumer<Column> change) {
    Column copy = new Column(name, type);
    copy.role = role;
    copy.categories = categories;
    copy.fill = fill;
    copy.least = least;
    copy.greatest = greatest;
    copy.unit = unit;
    copy.dateOrder = dateOrder;
    copy.hours = hours;
    copy.termWeights = termWeights;
    change.accept(copy);
    return copy;
  }

  /** Returns this column in another role. The factories make features. */
  public Column withRole(Role role) {
    Objects.requireNonNull(role, "role");
    return with(copy -> copy.role = role);
  }

  /** Returns this column with the value that a missing number takes. */
  public Column withFill(double value) {
    requireFinite("the fill value", value);
    return with(copy -> copy.fill = value);
  }

  /** Returns this column with the least and the greatest number that training saw. */
  public Column withRange(double least, double greatest) {
    requireFinite("the least value", least);
    requireFinite("the greatest value", greatest);
    return with(copy -> {
      copy.least = least;
      copy.greatest = greatest;
    });
  }

  /** Returns this column with the only currency or per cent sign that its numbers may have. */
  public Column withUnit(char sign) {
    return with(copy -> copy.unit = sign);
  }

  /** Returns this column with the order of its dates. */
  public Column withDateOrder(DateOrder order) {
    Objects.requireNonNull(order, "order");
    return with(copy -> copy.dateOrder = order);
  }

  private static void requireFinite(String what, double value) {
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(what + " must be finite, not " + value);
    }
  }

  /** Returns the name as it was spelled, or the empty one. */
  public String name() {
    return name;
  }

  /** Returns what the column is for. */
  public Role role() {
    return role;
  }

  /** Returns what it holds. */
  public Type type() {
    return type;
  }

  /** Returns the categories as they were spelled, in the order of their features. */
  public List<String> categories() {
    return categories;
  }

  /** Returns what a missing value takes: the mean in training, if that is known. */
  public OptionalDouble fill() {
    return known(fill);
  }

  /** Returns the least number in training, if that is known. */
  public OptionalDouble least() {
    return known(least);
  }

  /** Returns the greatest number in training, if that is known. */
  public OptionalDouble greatest() {
    return known(greatest);
  }

  private static OptionalDouble known(double value) {
    return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
  }

  /** Returns the currency or per cent sign that the numbers had. */
  public Optional<Character> unit() {
    return Optional.ofNullable(unit);
  }

  /** Returns the order of the dates, unless their spelling left no doubt. */
  public Optional<DateOrder> dateOrder() {
    return Optional.ofNullable(dateOrder);
  }

  /** Returns whether the dates have a feature for each hour. */
  public boolean hasHours() {
    return hours;
  }

  /** Returns a copy of the weight of each bucket of text. */
  public double[] termWeights() {
    return termWeights.clone();
  }

  /** Returns the number of features that it becomes, which is 0 in any other role. */
  public int features() {
    if (role != Role.FEATURE) {
      return 0;
    }
    return switch (type) {
      case NUMBER, BOOLEAN -> 1;
      case CATEGORY -> categories.size();
      case DATE -> 1 + WEEKDAYS + MONTHS + (hours ? HOURS : 0);
      case TEXT -> termWeights.length;
    };
  }

  /** Returns what follows the column's name in the name of one of its features. */
  String suffix(int feature) {
    return switch (type) {
      case NUMBER, BOOLEAN -> "";
      case CATEGORY -> "=" + categories.get(feature);
      case DATE -> ":" + datePart(feature);
      case TEXT -> ":hash=" + feature;
    };
  }

  private static String datePart(int feature) {
    if (feature == 0) {
      return "trend";
    }
    if (feature <= WEEKDAYS) {
      return "weekday=" + Checks.word(DayOfWeek.of(feature));
    }
    return feature <= WEEKDAYS + MONTHS
        ? "month=" + Checks.word(Month.of(feature - WEEKDAYS))
        : "hour=" + (feature - 1 - WEEKDAYS - MONTHS);
  }

  /** Returns the name, and the role or the type. */
  @Override
  public String toString() {
    return name
        + ": "
        + Checks.word(role == Role.FEATURE ? type : role)
        + (categories.isEmpty() ? "" : " of " + categories.size());
  }
}
