package io.lowspan.kernels;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lowspan.memory.MemoryBudget;
import io.lowspan.memory.Precision;
import io.lowspan.memory.Workspace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BackendTest {
  @Test
  void theBuildRunsTheBackendThatItMeansTo() {
    Backend backend = Backend.current();
    assertThat(backend.reason())
        .contains(System.getProperty("expected.backend", "the Vector API, with"));
    if (backend.isSimd()) {
      assertThat(backend.reason()).contains(backend.vectorBits() + " bits");
    } else {
      assertThatThrownBy(backend::requireSimd).hasMessageContaining(backend.reason());
    }
  }

  @Tag("large")
  @ParameterizedTest
  @CsvSource({
    "-XX:TieredStopAtLevel=1, plain: the C2 compiler is off; remove",
    "-XX:TieredStopAtLevel=3, plain: the C2 compiler is off; remove",
    "-Xint, plain: the C2 compiler is off; remove",
    "-XX:-UseCompiler, plain: the C2 compiler is off; remove",
    "-XX:+NeverActAsServerClassMachine, plain: the C2 compiler is off; remove -XX:+NeverAct",
    "-XX:+NeverActAsServerClassMachine -XX:+TieredCompilation, simd: the Vector API",
    "-XX:+UnlockExperimentalVMOptions -XX:-EnableVectorSupport, plain: the compiler's vector support is off",
    "-Dlowspan.backend=plain, plain: -Dlowspan.backend=plain",
    "-XX:MaxVectorSize=16, of 128 bits"
  })
  void flagsChooseTheBackend(String flags, String expected)
      throws IOException, InterruptedException {
    assertThat(fork(Report.class, flags.split(" ", -1))).contains(expected);
  }

  /** Short tests never leave the interpreter, so this one waits for C2 and compares. */
  @Tag("large")
  @ParameterizedTest
  @CsvSource({"F32, 16, -XX:UseAVX=2", "F64, 32, -XX:UseAVX=3"})
  void warmKernelsGiveTheSameBitsAndStayWarm(String precision, int registers, String level)
      throws IOException, InterruptedException {
    assertThat(
            fork(
                CompiledKernels.class,
                "-XX:+IgnoreUnrecognizedVMOptions", // Only x86 has the level.
                level,
                "-Dlowspan.test.switch=-1",
                "-Dlowspan.test.registers=" + registers,
                "-Dprecision=" + precision))
        .contains("done, same bits, and no vector boxed")
        .doesNotContain("not done");
  }

  @Tag("large")
  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "it lets nobody cut a mapped file")
  void compiledKernelsSurviveAMappedFileThatIsCut(@TempDir Path folder)
      throws IOException, InterruptedException {
    assertThat(
            fork(
                CutMapping.class,
                "-Xbatch",
                "-XX:-TieredCompilation",
                "-XX:CompileThreshold=2000",
                "-XX:-CreateCoredumpOnCrash",
                "-XX:ErrorFile=" + folder.resolve("crash.log")))
        .contains("9 errors in 9 calls");
  }

  /** A leaf that C1 can compile only without profiling may never reach C2. */
  @Tag("large")
  @ParameterizedTest
  @ValueSource(ints = {16, 32})
  void everyLeafFitsTheProfilingTier(int registers) throws IOException, InterruptedException {
    String leaves = "io.lowspan.kernels.internal.simd.*::*";
    String log =
        fork(
            OneRun.class,
            "-Dlowspan.backend=simd",
            "-Dlowspan.test.registers=" + registers,
            "-XX:TieredStopAtLevel=3",
            "-Xbatch",
            "-XX:CompileCommand=CompileThresholdScaling," + leaves + ",0.001",
            "-XX:CompileCommand=PrintCompilation," + leaves);
    assertThat(log)
        .contains(
            "Tiles$Code::tile",
            "Dots::dots",
            "Axpys::add" + registers / 4,
            "Axpys::addToOne" + registers / 4,
            "Threefry::generate",
            "ListedRows::combine")
        .doesNotContain("out of virtual registers");
  }

  private static String fork(Class<?> main, String... flags)
      throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-modules=jdk.incubator.vector",
                "-Dlowspan.test.switch=0",
                "-cp",
                System.getProperty("java.class.path")));
    command.addAll(List.of(flags));
    command.add(main.getName());
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  static final class OneRun {
    private OneRun() {}

    static void main() {
      for (Precision precision : Precision.values()) {
        try (Context context = Context.of(1);
            Workload workload =
                new Workload(Workspace.shared(MemoryBudget.process()), precision, 130, 67)) {
          workload.run(context);
        }
      }
    }
  }

  static final class Report {
    private Report() {}

    static void main() {
      System.out.println(Backend.current());
    }
  }
}
