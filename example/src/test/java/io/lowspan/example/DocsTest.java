package io.lowspan.example;

import static org.assertj.core.api.Assertions.assertThat;

import io.lowspan.formats.DataFile;
import io.lowspan.formats.ReadOptions;
import io.lowspan.formats.Table;
import io.lowspan.solver.Loss;
import io.lowspan.solver.Trainer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Compiles and runs every Java snippet of the README and the docs. The spark module runs its own.
 */
final class DocsTest {
  private static final Pattern SNIPPET = Pattern.compile("(?s)```java\n(.*?)```");

  private static final String HOUSES =
      "area,price,rooms\n50,150,2\n80,260,3\n65,190,2\n120,400,5\n";

  /** What a snippet may take for granted. Its own variables hide these. */
  private static final String SURROUNDINGS =
      """
      import io.lowspan.formats.*;
      import io.lowspan.kernels.*;
      import io.lowspan.memory.*;
      import io.lowspan.solver.*;
      import java.io.*;
      import java.nio.file.*;
      import java.time.*;
      import java.util.*;
      import java.util.concurrent.*;
      import java.util.concurrent.atomic.*;
      import java.util.stream.*;

      public class Snippet {
        static MatrixView features = MatrixView.of(new Random(1).doubles(240).toArray(), 60, 4);
        static MatrixView newFeatures = MatrixView.of(new Random(2).doubles(240).toArray(), 60, 4);
        static int[] labels = IntStream.range(0, 60).map(i -> i % 2).toArray();
        static int[] newLabels = IntStream.range(0, 60).map(i -> i / 2 % 2).toArray();
        static Dataset data = Dataset.of(features, labels);
        static Trainer trainer = Trainer.builder(Loss.logistic()).build();
        static Model model = trainer.fit(data).model();
        static Executor executor = ForkJoinPool.commonPool();
        static double[] lambdas = {1, 0.1};
        static double[] row = new double[4];
        static double[] out = new double[1];
        static Path path;

        public static void run(Path saved) throws Exception {
          model.save(path = saved);
          SNIPPET
        }
      }
      """;

  static List<Named<String>> snippets() throws IOException {
    List<Named<String>> snippets = new ArrayList<>();
    try (Stream<Path> docs = Files.list(Path.of("../docs"))) {
      Stream<Path> pages =
          docs.filter(file -> file.toString().endsWith(".md") && !file.endsWith("spark.md"))
              .sorted();
      for (Path page : Stream.concat(Stream.of(Path.of("../README.md")), pages).toList()) {
        SNIPPET
            .matcher(Files.readString(page))
            .results()
            .forEach(
                found -> snippets.add(Named.of(page.getFileName().toString(), found.group(1))));
      }
    }
    return snippets;
  }

  @ParameterizedTest
  @MethodSource("snippets")
  void compilesAndRuns(String snippet, @TempDir Path folder) throws Exception {
    Path houses = Files.writeString(folder.resolve("houses.csv"), HOUSES);
    try (Table table =
        DataFile.read(houses, ReadOptions.defaults().withTargetColumns(List.of(1)))) {
      Trainer.builder(Loss.squared())
          .build()
          .fit(table.dataset())
          .model()
          .save(folder.resolve("houses.lowspan"));
    }
    String body =
        snippet.replace("\"houses.", "\"" + folder.toString().replace('\\', '/') + "/houses.");
    Path source =
        Files.writeString(folder.resolve("Snippet.java"), SURROUNDINGS.replace("SNIPPET", body));
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                errors,
                errors,
                "-proc:none",
                "-cp",
                System.getProperty("java.class.path"),
                source.toString());
    assertThat(status).as(errors.toString(StandardCharsets.UTF_8)).isZero();
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
      loader.setDefaultAssertionStatus(true);
      loader
          .loadClass("Snippet")
          .getMethod("run", Path.class)
          .invoke(null, folder.resolve("model.lowspan"));
    }
  }
}
