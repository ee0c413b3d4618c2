package io.lowspan.solver;

import static org.assertj.core.api.Assertions.assertThat;

/** What every fit must satisfy against a reference. */
final class Expect {
  private Expect() {}

  static void trueBound(Fit fit, DenseNewton reference) {
    double[][] x = Data.coefficients(fit.bestModel());
    FitReport report = fit.report();
    assertThat(reference.uncertainty)
        .as("the reference's accuracy")
        .isLessThan(1e-6 * Data.norm(reference.coefficients));
    double error = Data.distance(x, reference.coefficients) - reference.uncertainty;
    assertThat(error).as(report.message()).isLessThanOrEqualTo(report.absoluteErrorBound());
    assertThat(error).as(report.message()).isLessThanOrEqualTo(report.errorBound() * Data.norm(x));
  }

  static void optimum(Fit fit, DenseNewton reference, double tolerance) {
    assertThat(fit.report().converged()).as(fit.report().message()).isTrue();
    assertThat(fit.report().errorBound()).isLessThanOrEqualTo(tolerance);
    trueBound(fit, reference);
  }

  /** Two converged fits of one problem can differ by no more than their bounds. */
  static void agree(Model one, Model other) {
    for (int c = 0; c < one.outputs(); c++) {
      assertThat(Data.distance(one.coefficients(c), other.coefficients(c)))
          .isLessThanOrEqualTo(
              one.report().absoluteErrorBound() + other.report().absoluteErrorBound());
    }
  }
}
