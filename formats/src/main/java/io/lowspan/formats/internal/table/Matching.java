package io.lowspan.formats.internal.table;

import static java.util.stream.Collectors.joining;

import io.lowspan.formats.internal.io.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Finds, in a file to be scored, the columns that a model was trained on. */
public final class Matching {
  private static final int MOST_NAMES_LISTED = 5;

  private Matching() {}

  /** By name if both have names, and otherwise by position. */
  public static Roles of(Schema trained, FormatReader reader, Source source) throws IOException {
    Roles roles = trained.roles();
    if (reader instanceof SparseReader sparse) {
      if (!trained.categories().isEmpty()) {
        throw source.error("holds only numbers, but the model was trained with text columns");
      }
      if (sparse.isOpenEnded()) {
        return trained.indexBase() >= 0
            ? new Roles(roles.width(), List.of(), List.of(), unused(roles))
            : onlyFeatures(roles);
      }
    }
    if (!trained.names().isEmpty() && !reader.names().isEmpty()) {
      return byName(trained, reader.names(), source);
    }
    if (!trained.names().isEmpty()) {
      source.notice("has no column names, so its columns are matched by position");
    }
    return byPosition(roles, reader, source);
  }

  private static Roles byName(Schema trained, List<String> names, Source source)
      throws IOException {
    Names file = new Names(names);
    List<Integer> order = new ArrayList<>();
    List<String> absent = new ArrayList<>();
    Set<Integer> used = new HashSet<>();
    for (int column : trained.roles().features()) {
      order.add(file.find(trained.name(column)));
      if (order.getLast() < 0 || !used.add(order.getLast())) {
        absent.add(Source.quote(trained.name(column)));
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
        trained.roles().targets().stream().map(trained::name).map(file::find).toList();
    boolean whole = targets.stream().allMatch(column -> column >= 0 && !used.contains(column));
    return new Roles(names.size(), whole ? targets : List.of(), List.of(), List.of(), order);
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
    List<Integer> unused = unused(trained);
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

  private static List<Integer> unused(Roles roles) {
    return Roles.join(roles.weights(), roles.ignored()).stream()
        .distinct()
        .filter(column -> !roles.targets().contains(column))
        .toList();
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
