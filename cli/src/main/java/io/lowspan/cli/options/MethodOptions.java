package io.lowspan.cli.options;

import io.lowspan.solver.Method;
import io.lowspan.solver.Sketch;
import io.lowspan.solver.Trainer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How the optimum is found. */
public final class MethodOptions {
  enum SketchName {
    AUTO,
    GAUSSIAN,
    SPARSE,
    NONE
  }

  @Option(
      names = "--method",
      paramLabel = "METHOD",
      description = "refine (the default; always converges), one-shot or iterative.")
  private Method method = Method.REFINE;

  @Option(names = "--sketch", paramLabel = "KIND", description = "auto, gaussian, sparse or none.")
  private SketchName kind = SketchName.AUTO;

  @Option(
      names = "--sketch-size",
      paramLabel = "auto|M",
      converter = Converters.CountOrAuto.class,
      description = "The dimension of the subspace.")
  private Automatic<Integer> size = Automatic.auto();

  @Option(
      names = "--power",
      paramLabel = "Q",
      converter = Converters.CountOrZero.class,
      description = "Power steps that sharpen the sketch, at two reads of the data each.")
  private @Nullable Integer power;

  public void applyTo(Trainer.Builder trainer) {
    UsageException.require(
        kind != SketchName.NONE || (size.chosen().isEmpty() && power == null),
        "--sketch-size and --power do not apply to --sketch none");
    Sketch sketch =
        switch (kind) {
          case AUTO -> Sketch.auto();
          case GAUSSIAN -> Sketch.gaussian();
          case SPARSE -> Sketch.sparse();
          case NONE -> Sketch.none();
        };
    sketch = size.chosen().map(sketch::withSize).orElse(sketch);
    trainer.method(method).sketch(power == null ? sketch : sketch.withPower(power));
  }
}
