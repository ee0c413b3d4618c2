package io.lowspan.formats;

import io.lowspan.memory.MemoryBudget;
import io.lowspan.memory.Precision;
import java.util.Collection;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What to take from a {@link DataFile}, and in which form. Immutable. Columns count from 0. */
public final class ReadOptions {
  private final int rowLimit;
  private final @Nullable Precision precision;
  private final @Nullable MemoryBudget budget;
  private final Set<Integer> separateColumns;
  private final Set<Integer> ignoredColumns;

  private ReadOptions(
      int rowLimit,
      @Nullable Precision precision,
      @Nullable MemoryBudget budget,
      Set<Integer> separateColumns,
      Set<Integer> ignoredColumns) {
    this.rowLimit = rowLimit;
    this.precision = precision;
    this.budget = budget;
    this.separateColumns = separateColumns;
    this.ignoredColumns = ignoredColumns;
  }

  /** Returns the options that read every row and column, in the file's own precision. */
  public static ReadOptions defaults() {
    return new ReadOptions(Integer.MAX_VALUE, null, null, Set.of(), Set.of());
  }

  /** Returns options that keep only the first {@code rows} rows, at least 1. */
  public ReadOptions withRowLimit(int rows) {
    if (rows < 1) {
      throw new IllegalArgumentException("the row limit must be at least 1, not " + rows);
    }
    return new ReadOptions(rows, precision, budget, separateColumns, ignoredColumns);
  }

  /** Returns options that store the features in this precision, rounded if need be. */
  public ReadOptions withPrecision(Precision precision) {
    return new ReadOptions(
        rowLimit, Objects.requireNonNull(precision), budget, separateColumns, ignoredColumns);
  }

  /** Returns options that charge the features to this budget. A mapped file costs nothing. */
  public ReadOptions withBudget(MemoryBudget budget) {
    return new ReadOptions(
        rowLimit, precision, Objects.requireNonNull(budget), separateColumns, ignoredColumns);
  }

  /**
   * Returns options that keep these columns, such as a target or weights, apart from the features
   * and in double precision: see {@link Table#column}.
   */
  public ReadOptions withSeparateColumns(Collection<Integer> columns) {
    return new ReadOptions(rowLimit, precision, budget, Set.copyOf(columns), ignoredColumns);
  }

  /** Returns options that leave these columns out of the features. They may hold anything. */
  public ReadOptions withIgnoredColumns(Collection<Integer> columns) {
    return new ReadOptions(rowLimit, precision, budget, separateColumns, Set.copyOf(columns));
  }

  /** Returns the most rows to keep; {@code Integer.MAX_VALUE} by default. */
  public int rowLimit() {
    return rowLimit;
  }

  /**
   * Returns the precision of the features, if one was chosen. Otherwise it is F32 for float32 and
   * for types of one or two bytes, and F64 for the rest.
   */
  public Optional<Precision> precision() {
    return Optional.ofNullable(precision);
  }

  /** Returns the budget; {@link MemoryBudget#process()} by default. */
  public MemoryBudget budget() {
    return budget != null ? budget : MemoryBudget.process();
  }

  /** Returns the columns to keep apart from the features. */
  public Set<Integer> separateColumns() {
    return separateColumns;
  }

  /** Returns the columns to leave out. */
  public Set<Integer> ignoredColumns() {
    return ignoredColumns;
  }
}
