package io.lowspan.formats.internal.table;

import io.lowspan.solver.Column;
import io.lowspan.solver.Column.Role;
import io.lowspan.solver.Schema;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What each column of a file is for, counted from 0.
 *
 * @param weights one column or none, as is the exposure
 * @param order the features' columns in a model's order, or null if all the other columns are
 *     features
 */
public record Roles(
    int width,
    List<Integer> targets,
    List<Integer> exposure,
    List<Integer> weights,
    List<Integer> ignored,
    @Nullable List<Integer> order) {

  public Roles(int width, List<Integer> targets, List<Integer> weights, List<Integer> ignored) {
    this(width, targets, List.of(), weights, ignored, null);
  }

  /**
   * Returns the targets, the exposure and the weights: the columns that are read beside the
   * features.
   */
  public List<Integer> side() {
    return join(join(targets, exposure), weights);
  }

  public Roles withExposure(List<Integer> column) {
    return new Roles(width, targets, column, weights, ignored, order);
  }

  /** Returns the columns that are no features, sorted. */
  public int[] leftOut() {
    return join(side(), ignored).stream().mapToInt(Integer::intValue).distinct().sorted().toArray();
  }

  public int featureCount() {
    return order == null ? width - leftOut().length : order.size();
  }

  /** Returns the features' columns. */
  public int[] features() {
    int[] leftOut = leftOut();
    return order == null
        ? IntStream.range(0, width).filter(j -> Arrays.binarySearch(leftOut, j) < 0).toArray()
        : order.stream().mapToInt(Integer::intValue).toArray();
  }

  /** Returns where a feature lies among all of the file's columns. */
  public static int fileColumn(int feature, int[] leftOut) {
    int column = feature;
    for (int skipped : leftOut) {
      if (skipped <= column) {
        column++;
      }
    }
    return column;
  }

  /** Starts a schema in which the columns that are no features have their names and roles. */
  public Schema.Builder describe(IntFunction<String> names) {
    Schema.Builder schema = Schema.builder(width);
    ignored.forEach(j -> schema.column(j, Column.number(names.apply(j)).withRole(Role.IGNORED)));
    weights.forEach(j -> schema.column(j, Column.number(names.apply(j)).withRole(Role.WEIGHT)));
    exposure.forEach(j -> schema.column(j, Column.number(names.apply(j)).withRole(Role.EXPOSURE)));
    targets.forEach(j -> schema.column(j, Column.number(names.apply(j)).withRole(Role.TARGET)));
    return schema;
  }

  /**
   * Returns the roles of a training file's columns, with the weights among the ignored and the
   * exposure among the features.
   */
  public static Roles of(Schema schema) {
    Function<Role, List<Integer>> having =
        role -> Arrays.stream(schema.columnsOf(role)).boxed().toList();
    return new Roles(
        schema.columns().size(),
        having.apply(Role.TARGET),
        List.of(),
        join(having.apply(Role.WEIGHT), having.apply(Role.IGNORED)));
  }

  public Roles ignoring(List<Integer> more) {
    return new Roles(width, targets, exposure, weights, join(ignored, more), order);
  }

  /** Returns the roles for when the targets are not needed, and may hold anything. */
  public Roles ignoringTargets() {
    return new Roles(width, List.of(), exposure, weights, join(ignored, targets), order);
  }

  static List<Integer> join(List<Integer> first, List<Integer> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
