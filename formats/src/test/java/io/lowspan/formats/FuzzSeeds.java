package io.lowspan.formats;

import static io.lowspan.formats.ArrayFiles.idx;
import static io.lowspan.formats.ArrayFiles.npy;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.lowspan.solver.FeatureMap;
import io.lowspan.solver.Kernel;
import io.lowspan.solver.Loss;
import io.lowspan.solver.Trainer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** Small valid inputs of each parser, from which mutations start. */
final class FuzzSeeds {
  private static final String TOWNS =
      "id,town,area,sold\na,Ely,1.5,yes\nb,Rye,,no\nc,Ely,2,no\nd,Rye,7,yes\ne,Ely,3,no\n";

  private FuzzSeeds() {}

  static List<byte[]> of(FuzzTarget target, Path folder) throws IOException {
    double[] six = {1, 2, 3, 4, 5, 6};
    return switch (target) {
      case CSV ->
          List.of(
              text(TOWNS),
              "Report\r\n\r\n;a;b\r\n1;\"1.234,5\";\u20AC3\r\n2;(7,5);\u20AC4\r\n".getBytes(UTF_16),
              text("# x y\n1 2e3\n\t4  -5\n"),
              text("a\tb\nTRUE\t5%\nfalse\tNA\n"),
              ArrayFiles.gzip(text("0,1,2\n \"1.5\" ,2,3\n")));
      case LIBSVM -> List.of(text("# c\n+1 qid:3 1:0.5 7:-2e3 # x\r\n-1\n\n2 0:1\t4:1"));
      case MTX ->
          List.of(
              text("%%MatrixMarket matrix coordinate real symmetric\n% c\n3 3 2\n2 1 1.5\n3 3 2\n"),
              text("%%MatrixMarket matrix coordinate pattern general\n2 3 1\n2 1\n"),
              text("%%MatrixMarket matrix array integer skew-symmetric\n3 3\n1\n2\n3\n"));
      case NPY ->
          List.of(
              npy("<f4", false, "3, 2", six),
              npy(">i2", true, "3, 1, 2", six),
              ArrayFiles.gzip(npy("<f8", true, "2, 3", six)));
      case NPZ -> archives();
      case IDX ->
          List.of(
              idx(8, "u1", new int[] {3, 2}, six),
              ArrayFiles.gzip(idx(13, "f4", new int[] {1, 2, 3}, six)));
      case CIFAR -> List.of(new byte[] {3, 1, 2}, new byte[3075], ArrayFiles.gzip(new byte[3073]));
      case LABELS ->
          List.of(
              text("y\n1\n-2.5\n"),
              "cat\r\n\"dog\"\r\n".getBytes(UTF_16),
              npy("<i8", false, "6,", six));
      case MODEL -> models(folder);
    };
  }

  private static byte[] text(String text) {
    return text.getBytes(UTF_8);
  }

  private static List<byte[]> archives() throws IOException {
    Map<String, byte[]> dense =
        Map.of("x.npy", npy("<f4", false, "2, 1", 1, 2), "y.npy", npy("<i4", false, "2,", 0, 1));
    List<byte[]> seeds = new ArrayList<>(List.of(parted(dense), ArrayFiles.zip(dense)));
    for (String layout : List.of("csr", "csc", "coo")) {
      Map<String, byte[]> members = ArrayFiles.sparse(layout, 2, 2, 5, 7);
      members.put(layout.equals("coo") ? "row.npy" : "indices.npy", npy("<i4", false, "2,", 1, 0));
      members.put("col.npy", npy("<i4", false, "2,", 0, 1));
      members.put("indptr.npy", npy("<i4", false, "3,", 0, 1, 2));
      seeds.add(parted(members));
    }
    return seeds;
  }

  private static List<byte[]> models(Path folder) throws IOException {
    List<UnaryOperator<Trainer.Builder>> kinds =
        List.of(
            builder -> builder,
            builder -> builder.featureMap(FeatureMap.fourier(3)),
            builder -> builder.featureMap(FeatureMap.nystrom(2, Kernel.polynomial(2, 1))),
            builder -> builder.featureMap(FeatureMap.convolution(2, 1, 3)),
            builder -> builder.kernel(Kernel.rbf()));
    List<byte[]> seeds = new ArrayList<>();
    Path saved = folder.resolve("seed.lowspan");
    ReadOptions options =
        ReadOptions.defaults().withTargetColumns(List.of(3)).withMissing(Missing.MEAN);
    try (Table table =
        DataFile.read(Files.writeString(folder.resolve("seed.csv"), TOWNS), options)) {
      for (UnaryOperator<Trainer.Builder> kind : kinds) {
        Trainer trainer = kind.apply(Trainer.builder(Loss.logistic())).build();
        table.encoding().attachTo(trainer.fit(table.dataset()).bestModel()).save(saved);
        Map<String, byte[]> members = new LinkedHashMap<>();
        try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(saved))) {
          for (ZipEntry entry; (entry = zip.getNextEntry()) != null; ) {
            members.put(entry.getName(), zip.readAllBytes());
          }
        }
        seeds.add(parted(members));
      }
    }
    seeds.add(Files.readAllBytes(saved));
    return seeds;
  }

  private static byte[] parted(Map<String, byte[]> members) {
    return new TreeMap<>(members)
        .entrySet().stream()
            .map(member ->
                member.getKey() + FuzzTarget.BREAK + new String(member.getValue(), ISO_8859_1))
            .collect(joining(FuzzTarget.BREAK))
            .getBytes(ISO_8859_1);
  }
}
