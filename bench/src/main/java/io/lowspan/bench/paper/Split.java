package io.lowspan.bench.paper;

import io.lowspan.kernels.Context;
import java.io.IOException;
import java.nio.file.Path;

/** Images to train on and images to test on. */
record Split(Images train, Images test) implements AutoCloseable {
  static Split ofIdx(Path folder, int rows, int testRows) throws IOException {
    return new Split(Images.ofIdx(folder, "train", rows), Images.ofIdx(folder, "t10k", testRows));
  }

  /** Returns the paper's MNIST: 50,000 and 10,000 images, as 10,000 features with gamma 0.02. */
  static Split mnistFeatures(Path folder, Setup setup, int trial) throws IOException {
    try (Split pixels =
        ofIdx(folder, setup.quick() ? 2000 : 50_000, setup.quick() ? 500 : 10_000)) {
      return pixels.fourier(setup.quick() ? 600 : 10_000, 0.02, setup, trial);
    }
  }

  Split fourier(int count, double gamma, Setup setup, int trial) {
    try (Context context = Context.of(setup.threads())) {
      return new Split(
          train.fourier(count, gamma, trial, context), test.fourier(count, gamma, trial, context));
    }
  }

  @Override
  public void close() {
    train.close();
    test.close();
  }
}
