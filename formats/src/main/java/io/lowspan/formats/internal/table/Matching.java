package io.lowspan.formats.internal.table;

import static java.util.stream.Collectors.joining;

import io.lowspan.formats.internal.io.Source;
import io.lowspan.solver.Column;
import io.lowspan.solver.Schema;
import io.lowspan.solver.internal.schema.NameIndex;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Finds, in a file to be scored, the columns that a model was trained on. */
public final class Matching {
  private static final int MOST_NAMES_LISTED = 5;

  private Matching() {}

  /** By name if both have names, and otherwise by position. */
  public static Roles of(Schema trained, FormatReader reader, Source source) throws IOException {
    if (trained.hasNames() && !reader.names().isEmpty()) {
      return byName(trained, reader.names(), source);
    }
    Roles roles = withoutNames(trained, reader, source);
    int[] exposure = trained.columnsOf(Column.Role.EXPOSURE);
    if (exposure.length == 0) {
      return roles;
    }
    int before =
        (int)
            Arrays.stream(trained.columnsOf(Column.Role.FEATURE))
                .filter(j -> j < exposure[0])
                .count();
    return roles.withExposure(List.of(roles.features()[before]));
  }

  private static Roles withoutNames(Schema trained, FormatReader reader, Source source)
      throws IOException {
    Roles roles = Roles.of(trained);
    if (reader instanceof SparseReader sparse) {
      if (!trained.isNumeric()) {
        throw source.error("holds only numbers, but the model was trained with text columns");
      }
      if (sparse.isOpenEnded()) {
        return trained.indexBase().isPresent()
            ? new Roles(roles.width(), List.of(), List.of(), roles.ignored())
            : onlyFeatures(roles);
      }
    }
    if (trained.hasNames()) {
      source.notice("has no column names, so its columns are matched by position");
    }
    return byPosition(roles, reader, source);
  }

  private static Roles byName(Schema trained, List<String> names, Source source)
      throws IOException {
    int[] places = placesOf(trained, names);
    List<Integer> order = new ArrayList<>();
    List<String> absent = new ArrayList<>();

    for (int column : trained.columnsOf(Column.Role.FEATURE)) {
      order.add(places[column]);
      if (places[column] < 0) {
        absent.add(Source.quote(trained.columnName(column)));
      }
    }
    List<Integer> exposure = new ArrayList<>();
    for (int column : trained.columnsOf(Column.Role.EXPOSURE)) {
      exposure.add(places[column]);
      if (places[column] < 0) {
        absent.add(Source.quote(trained.columnName(column)));
      }
    }
    if (!absent.isEmpty()) {
      throw source.error(
          "has no column %s%s, which the model needs; its own are %s"
              .formatted(
                  listed(absent),
                  absent.size() > MOST_NAMES_LISTED ? " (" + absent.size() + " in all)" : "",
                  listed(names.stream().map(Source::quote).toList())));
    }
    List<Integer> targets =
        Arrays.stream(trained.columnsOf(Column.Role.TARGET)).mapToObj(j -> places[j]).toList();
    boolean whole = targets.stream().allMatch(column -> column >= 0);
    return new Roles(
        names.size(), whole ? targets : List.of(), exposure, List.of(), List.of(), order);
  }

  /**
   * Returns where each training column lies among these names, or -1. Another spelling counts only
   * if it can mean no other column of either file, whatever that one's role.
   */
  public static int[] placesOf(Schema trained, List<String> names) {
    NameIndex file = new NameIndex(names);
    NameIndex known = new NameIndex(trained.columns().stream().map(Column::name).toList());
    int[] places = new int[trained.columns().size()];
    Arrays.setAll(
        places,
        j -> {
          int place = file.find(trained.columnName(j));
          return place >= 0 && known.find(names.get(place)) == j ? place : -1;
        });
    return places;
  }

  private static String listed(List<String> names) {
    return names.stream().limit(MOST_NAMES_LISTED).collect(joining(", "))
        + (names.size() > MOST_NAMES_LISTED ? ", ..." : "");
  }

  /** The file may lack the targets, the unused columns, or both; its width tells which. */
  private static Roles byPosition(Roles trained, FormatReader reader, Source source)
      throws IOException {
    int width = reader.columns();
    int features = trained.featureCount();
    if (reader.labelColumn().isPresent() && width == features + 1) {
      return new Roles(width, List.of(reader.labelColumn().getAsInt()), List.of(), List.of());
    }
    List<Integer> targets = trained.targets();
    List<Integer> unused = trained.ignored();
    if (width == trained.width()) {
      return new Roles(width, targets, List.of(), unused);
    }
    if (width == features) {
      return onlyFeatures(trained);
    }
    if (width == trained.width() - targets.size()) {
      return new Roles(width, List.of(), List.of(), without(targets, unused));
    }
    if (width == features + targets.size()) {
      return new Roles(width, without(unused, targets), List.of(), List.of());
    }
    throw source.error(
        "has %s column%s, but the model takes %s%s"
            .formatted(
                width,
                width == 1 ? "" : "s",
                features,
                trained.width() == features
                    ? ""
                    : ", or all " + trained.width() + " of its training file"));
  }

  private static Roles onlyFeatures(Roles trained) {
    return new Roles(trained.featureCount(), List.of(), List.of(), List.of());
  }

  /** Returns where some columns lie once others are taken out. */
  private static List<Integer> without(List<Integer> removed, List<Integer> columns) {
    return columns.stream()
        .map(column -> column - (int) removed.stream().filter(other -> other < column).count())
        .toList();
  }
}
