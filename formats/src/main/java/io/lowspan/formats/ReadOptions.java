package io.lowspan.formats;

import io.lowspan.formats.internal.table.Roles;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.memory.Precision;
import io.lowspan.solver.Column;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What to take from a {@link DataFile}, and in which form. Immutable. Columns count from 0. */
public final class ReadOptions {
  private int rowLimit = Integer.MAX_VALUE;
  private @Nullable Precision precision;
  private @Nullable MemoryBudget budget;
  private @Nullable Missing missing;
  private @Nullable List<Integer> targetColumns;
  private List<Integer> weightColumns = List.of();
  private List<Integer> exposureColumns = List.of();
  private List<Integer> copiedColumns = List.of();
  private List<Integer> ignoredColumns = List.of();
  private Map<Integer, Column.Type> columnTypes = Map.of();

  private ReadOptions() {}

  /** Returns the options that read every row, with every column as a feature. */
  public static ReadOptions defaults() {
    return new ReadOptions();
  }

  private ReadOptions with(Consumer<ReadOptions> change) {
    ReadOptions copy = new ReadOptions();
    copy.rowLimit = rowLimit;
    copy.precision = precision;
    copy.budget = budget;
    copy.missing = missing;
    copy.targetColumns = targetColumns;
    copy.weightColumns = weightColumns;
    copy.copiedColumns = copiedColumns;
    copy.exposureColumns = exposureColumns;
    copy.ignoredColumns = ignoredColumns;
    copy.columnTypes = columnTypes;
    change.accept(copy);
    return copy;
  }

  /** Returns options that read only the first {@code rows} rows, at least 1. */
  public ReadOptions withRowLimit(int rows) {
    if (rows < 1) {
      throw new IllegalArgumentException("the row limit must be at least 1, not " + rows);
    }
    return with(copy -> copy.rowLimit = rows);
  }

  /** Returns options that store the features in this precision, rounded if need be. */
  public ReadOptions withPrecision(Precision precision) {
    Objects.requireNonNull(precision, "precision");
    return with(copy -> copy.precision = precision);
  }

  /** Returns options that charge the features to this budget. A mapped file costs nothing. */
  public ReadOptions withMemoryBudget(MemoryBudget budget) {
    Objects.requireNonNull(budget, "budget");
    return with(copy -> copy.budget = budget);
  }

  /** Returns options that treat missing values so. A sparse file may have none. */
  public ReadOptions withMissing(Missing missing) {
    Objects.requireNonNull(missing, "missing");
    return with(copy -> copy.missing = missing);
  }

  /**
   * Returns options that read these columns as {@link Table#targets}, in double precision. Where an
   * {@link ColumnEncoding} finds the targets, an empty list says that they are not wanted.
   */
  public ReadOptions withTargetColumns(List<Integer> columns) {
    return with(copy -> copy.targetColumns = List.copyOf(columns));
  }

  /** Returns options that read this column as {@link Table#weights}. */
  public ReadOptions withWeightColumn(int column) {
    return with(copy -> copy.weightColumns = List.of(column));
  }

  /** Returns options that read this column as {@link Table#exposure}. */
  public ReadOptions withExposureColumn(int column) {
    return with(copy -> copy.exposureColumns = List.of(column));
  }

  /**
   * Returns options that, for a trained model, also give these columns' text as {@link
   * Table#copiedCells}. The file must not be sparse.
   */
  public ReadOptions withCopiedColumns(List<Integer> columns) {
    return with(copy -> copy.copiedColumns = List.copyOf(columns));
  }

  /** Returns the columns whose text is copied. */
  public List<Integer> copiedColumns() {
    return copiedColumns;
  }

  /** Returns options that leave these columns out of the features. They may hold anything. */
  public ReadOptions withIgnoredColumns(Collection<Integer> columns) {
    return with(copy -> copy.ignoredColumns = List.copyOf(columns));
  }

  /** Returns options that read these columns as words, even numbers and identifiers. */
  public ReadOptions withCategoricalColumns(Collection<Integer> columns) {
    return withType(Column.Type.CATEGORY, columns);
  }

  /** Returns options that read these columns as free text. */
  public ReadOptions withTextColumns(Collection<Integer> columns) {
    return withType(Column.Type.TEXT, columns);
  }

  /** Returns options that read these columns as numbers, even if they look like dates or words. */
  public ReadOptions withNumericColumns(Collection<Integer> columns) {
    return withType(Column.Type.NUMBER, columns);
  }

  private ReadOptions withType(Column.Type type, Collection<Integer> columns) {
    Map<Integer, Column.Type> types = new HashMap<>(columnTypes);
    types.values().removeIf(type::equals);
    columns.forEach(column -> types.put(column, type));
    return with(copy -> copy.columnTypes = Map.copyOf(types));
  }

  /** Returns the most rows to read; {@code Integer.MAX_VALUE} by default. */
  public int rowLimit() {
    return rowLimit;
  }

  /**
   * Returns the precision of the features, if one was chosen. Otherwise it is F32 for float32 and
   * for types of one or two bytes, and F64 for the rest and for text.
   */
  public Optional<Precision> precision() {
    return Optional.ofNullable(precision);
  }

  /** Returns the budget; {@link MemoryBudget#process()} by default. */
  public MemoryBudget memoryBudget() {
    return budget != null ? budget : MemoryBudget.process();
  }

  /**
   * Returns the choice for missing values. With none, an encoding's applies, or they are refused.
   */
  public Optional<Missing> missing() {
    return Optional.ofNullable(missing);
  }

  /** Returns the columns to read as words. */
  public Set<Integer> categoricalColumns() {
    return columnTypes.keySet().stream()
        .filter(column -> columnTypes.get(column) == Column.Type.CATEGORY)
        .collect(Collectors.toUnmodifiableSet());
  }

  /** Returns the columns whose type was chosen. */
  public Map<Integer, Column.Type> columnTypes() {
    return columnTypes;
  }

  boolean wantsTargets() {
    return targetColumns == null || !targetColumns.isEmpty();
  }

  Roles roles(int width) {
    List<Integer> targets = Objects.requireNonNullElse(targetColumns, List.of());
    Stream.of(targets, exposureColumns, weightColumns, ignoredColumns, columnTypes.keySet())
        .flatMap(Collection::stream)
        .forEach(column -> Objects.checkIndex(column, width));
    return new Roles(width, targets, weightColumns, ignoredColumns).withExposure(exposureColumns);
  }

  /** Returns the options, with columns counted from 0. */
  @Override
  public String toString() {
    return "rows %s, precision %s, missing %s, targets %s, exposure %s, weights %s, ignored %s, types %s"
        .formatted(
            rowLimit == Integer.MAX_VALUE ? "all" : rowLimit,
            Objects.toString(precision, "auto"),
            Objects.toString(missing, "default"),
            Objects.toString(targetColumns, "default"),
            exposureColumns,
            weightColumns,
            ignoredColumns,
            new TreeMap<>(columnTypes));
  }
}
