package io.lowspan.kernels;

import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterEach;

/** What every kernel test needs: a fixed seed, and a context with helpers. */
abstract class KernelTest {
  final SplittableRandom random = new SplittableRandom(20);
  final Context context = Context.of(3);

  @AfterEach
  void closeContext() {
    context.close();
  }

  final int pick(int... choices) {
    return choices[random.nextInt(choices.length)];
  }

  final double pickScalar(double... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
