package io.lowspan.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.lowspan.solver.Model;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;
import org.apache.spark.sql.Dataset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the example of docs/spark.md, here because the other snippets' test has no Spark. */
final class ManualTest {
  private static final String SURROUNDINGS =
      """
      import io.lowspan.spark.*;
      import org.apache.spark.sql.*;

      public class Snippet {
        public static void run(Dataset<Row> frame, java.nio.file.Path path) throws Exception {
          SNIPPET
        }
      }
      """;

  @Test
  void theExampleSavesAConvergedModel(@TempDir Path folder) throws Exception {
    String snippet = Files.readString(Path.of("../docs/spark.md")).split("```java\n|```", 3)[1];
    Path source =
        Files.writeString(folder.resolve("Snippet.java"), SURROUNDINGS.replace("SNIPPET", snippet));
    String[] arguments = {
      "-proc:none", "-cp", System.getProperty("java.class.path"), source.toString()
    };
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments)).isZero();

    Path saved = folder.resolve("model.lowspan");
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
      loader
          .loadClass("Snippet")
          .getMethod("run", Dataset.class, Path.class)
          .invoke(null, new Sample(120, 4, 1, 2).frame(), saved);
    }
    assertThat(Model.load(saved).report().converged()).isTrue();
  }
}
