package io.lowspan.bench.paper;

import io.lowspan.solver.FeatureMap;
import io.lowspan.solver.Fit;
import io.lowspan.solver.Kernel;
import io.lowspan.solver.Loss;
import io.lowspan.solver.Method;
import io.lowspan.solver.Sketch;
import io.lowspan.solver.Subspace;
import io.lowspan.solver.Trainer;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The paper's CIFAR-10 experiments: Fourier features, and a random convolution under a kernel. */
record CifarPath(Setup setup, int rows) {
  private static final double CIFAR_GAMMA = 0.002;

  /** About 1 over Fashion-MNIST's total variance, as the paper's gammas are for its data. */
  private static final double FASHION_GAMMA = 0.015;

  private static final double KERNEL_LAMBDA = 1e-5;

  void run(@Nullable Path cifar, Path fashion, Page page) throws IOException {
    if (cifar != null) {
      List<Path> batches =
          IntStream.rangeClosed(1, 5)
              .mapToObj(b -> cifar.resolve("data_batch_" + b + ".bin"))
              .toList();
      try (Split split = read(batches, cifar.resolve("test_batch.bin"))) {
        fourier("CIFAR-10", split, CIFAR_GAMMA, page);
        convolution("CIFAR-10", split, page, 3, 32, 32);
      }
      return;
    }
    page.paragraph(
        "No CIFAR-10 files were given. These figures are for Fashion-MNIST, not CIFAR-10.");
    Path train = page.folder().resolve("generated_train.bin");
    Path test = page.folder().resolve("generated_test.bin");
    try (Split split = Split.ofIdx(fashion, rows, testRows())) {
      fourier("Fashion-MNIST", split, FASHION_GAMMA, page);
      convolution("Fashion-MNIST", split, page, 28, 28);
      writeAsCifar(split.train(), train);
      writeAsCifar(split.test(), test);
    }
    try (Split split = read(List.of(train), test)) {
      convolution("Fashion-MNIST in generated CIFAR-10 files", split, page, 3, 32, 32);
    } finally {
      Files.delete(train);
      Files.delete(test);
    }
  }

  private int testRows() {
    return Math.min(10_000, rows / 5);
  }

  private Split read(List<Path> train, Path test) throws IOException {
    return new Split(Images.ofCifar(train, rows), Images.ofCifar(List.of(test), testRows()));
  }

  /** There are six features for every five images, as in the paper. */
  private void fourier(String name, Split pixels, double gamma, Page page) {
    Grid grid = new Grid("lambda");
    double[] lambdas = {5e-5, 1e-5, 5e-6};
    try (Split split = pixels.fourier(rows * 6 / 5, gamma, setup, 0)) {
      TestErrors.Column column = new TestErrors.Column(setup, split, 0);
      column.exact(grid, lambdas);
      for (Sketch sketch : List.of(Sketch.gaussian(), Sketch.oblivious(), Sketch.uniform())) {
        for (int m : setup.quick() ? List.of(64) : List.of(256, 1024)) {
          column.oneShot(grid, sketch.name() + ", " + m, sketch.withSize(m), lambdas);
        }
      }
    }
    page.table(
        name + ", " + rows + " images as Fourier features: the test error in percent.", grid, 1);
  }

  private void convolution(String name, Split split, Page page, int... axes) {
    Trainer.Builder builder =
        setup
            .trainer(Loss.logistic(), KERNEL_LAMBDA, 0)
            .featureMap(FeatureMap.convolution(setup.quick() ? 90 : 1152, axes))
            .kernel(Kernel.rbf());
    Grid grid = new Grid("solver");
    Sketch sketch = Sketch.gaussian().withSize(setup.quick() ? 64 : 512).withPower(1);
    try (Subspace subspace = builder.sketch(sketch).build().sketch(split.train().features())) {
      note(grid, "exact, by refine", builder.build().fit(split.train().data(), subspace), split);
      builder.method(Method.ONE_SHOT).tolerance(1e-2).maxRounds(100);
      SolverRace.sketchedSolvers()
          .forEach((label, solver) ->
              note(
                  grid,
                  label,
                  builder.subspaceSolver(solver).build().fit(split.train().data(), subspace),
                  split));
    }
    page.table(name + ", " + rows + " images through a convolution and an RBF kernel.", grid, 1);
  }

  private void note(Grid grid, String label, Fit fit, Split split) {
    grid.add(label, "test error, %", split.test().errorPercent(fit.bestModel(), setup.threads()));
    grid.add(label, "seconds after the sketch", fit.report().fitSeconds());
  }

  /** Writes images of 28 x 28 as grey ones of 32 x 32, with a black border. */
  private static void writeAsCifar(Images images, Path file) throws IOException {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      byte[] plane = new byte[32 * 32];
      for (int i = 0; i < images.labels().length; i++) {
        for (int pixel = 0; pixel < 28 * 28; pixel++) {
          plane[(pixel / 28 + 2) * 32 + pixel % 28 + 2] =
              (byte) Math.round(255 * images.features().get(i, pixel));
        }
        out.write((int) images.labels()[i]);
        for (int colour = 0; colour < 3; colour++) {
          out.write(plane);
        }
      }
    }
  }
}
