package io.lowspan.formats.internal.array;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import io.lowspan.formats.internal.io.Limits;
import io.lowspan.formats.internal.io.Source;
import io.lowspan.formats.internal.table.FormatReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** A ZIP of {@code .npy} arrays: a SciPy sparse matrix, or dense data and perhaps its labels. */
public final class Npz {
  private static final String SUFFIX = ".npy";
  private static final int MOST_MEMBERS = 1024;
  private static final List<String> DATA_NAMES = List.of("x", "data", "features");
  private static final List<String> LABEL_NAMES =
      List.of("y", "label", "labels", "target", "targets");

  private final Source source;
  private final ZipFile zip;
  private final long zipBytes;
  private final Map<String, ZipEntry> members = new LinkedHashMap<>();

  /** Reads the directory of a source that {@link #matches}. */
  public Npz(Source source) throws IOException {
    this.source = source;
    Path file = source.asFile();
    this.zipBytes = Files.size(file);
    try {
      this.zip = source.own(new ZipFile(file.toFile(), ISO_8859_1));
      zip.stream()
          .filter(entry -> entry.getName().endsWith(SUFFIX))
          .limit(MOST_MEMBERS)
          .forEach(entry -> members.put(entry.getName().replaceFirst("\\.npy$", ""), entry));
    } catch (IOException | IllegalArgumentException e) {
      throw source.error("is a ZIP archive that is damaged or cut short (" + e.getMessage() + ")");
    }
    if (zip.getEntry("model.properties") != null) {
      throw source.error("is a lowspan model, not data");
    }
    if (members.isEmpty()) {
      boolean workbook = zip.getEntry("xl/workbook.xml") != null || source.hasExtension(".ods");
      throw source.error(
          workbook
              ? "is a spreadsheet's workbook; save the sheet as CSV"
              : "is a ZIP archive with no NumPy array in it; unpack it");
    }
  }

  public static boolean matches(Source source) throws IOException {
    return Set.of("504b0304", "504b0506").contains(HexFormat.of().formatHex(source.peek(4)));
  }

  /** Returns the array of this name; without one, the only array that could be the data. */
  public FormatReader data(Optional<String> chosen) throws IOException {
    if (chosen.isEmpty() && has("format") && has("shape") && has("data")) {
      return new ScipySparse(this, source);
    }
    String name = chosen.isPresent() ? chosen.get() : onlyData();
    ArrayReader data = ArrayReader.open(open(name));
    List<String> labelNames = named(LABEL_NAMES);
    if (labelNames.size() == 1 && !labelNames.contains(name)) {
      ArrayReader labels = ArrayReader.open(open(labelNames.getFirst()));
      if (labels.rows() != data.rows()) {
        throw source.error(
            "its array %s has %s rows, but %s has %s"
                .formatted(labelNames.getFirst(), labels.rows(), name, data.rows()));
      }
      return data.inArchive("npz, arrays " + name + " and " + labelNames.getFirst(), labels);
    }
    return data.inArchive("npz, array " + name, null);
  }

  /** Returns the only array, or the only one that is named as labels are. */
  public ArrayReader labels() throws IOException {
    List<String> names = members.size() == 1 ? List.copyOf(members.keySet()) : named(LABEL_NAMES);
    if (names.size() != 1) {
      throw source.error(
          "holds " + listing() + "; the labels must be its only array, or be named y");
    }
    return ArrayReader.open(open(names.getFirst()));
  }

  private String onlyData() throws IOException {
    List<String> candidates = new ArrayList<>(named(DATA_NAMES));
    if (candidates.isEmpty()) {
      candidates.addAll(members.keySet());
      candidates.removeAll(members.size() > 1 ? named(LABEL_NAMES) : List.of());
    }
    if (candidates.size() != 1) {
      throw source.error("holds " + listing() + "; --array NAME chooses the data");
    }
    return candidates.getFirst();
  }

  private List<String> named(List<String> names) {
    return members.keySet().stream()
        .filter(name -> names.contains(name.toLowerCase(Locale.ROOT)))
        .toList();
  }

  private String listing() {
    return "the arrays "
        + members.keySet().stream().limit(10).map(Source::quote).collect(joining(", "));
  }

  boolean has(String name) {
    return members.containsKey(name);
  }

  /** Opens a member, whose checksum is verified once it has been read to its end. */
  Source open(String name) throws IOException {
    ZipEntry entry = members.get(name);
    if (entry == null) {
      throw source.error("has no array " + Source.quote(name) + "; it holds " + listing());
    }
    Limits.checkInflation(Math.min(zipBytes, entry.getCompressedSize()), entry.getSize(), source);
    return source.part("array " + name, new CheckedMember(zip, entry), entry.getSize());
  }
}
