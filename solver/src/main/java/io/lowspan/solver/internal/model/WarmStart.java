package io.lowspan.solver.internal.model;

import io.lowspan.solver.Multiclass;
import io.lowspan.solver.internal.vector.Vectors;
import java.util.Arrays;

/**
 * Restates an earlier model in the terms of a new fit. Classes are matched by name, and a row that
 * the model put in a class that remains stays in that class.
 */
public final class WarmStart {
  private final ModelHead from;
  private final ModelHead to;
  private final Coefficients earlier;

  /** Each of the new classes' index among the earlier ones, or -1. */
  private final int[] places;

  private WarmStart(Trained start, ModelHead to) {
    this.from = start.head();
    this.to = to;
    this.earlier = start.weights();
    this.places = to.classes().stream().mapToInt(from::indexOfClass).toArray();
  }

  /**
   * Returns the model's numbers as a fit with this head and these outputs would hold them. They are
   * zeros where the model's scores mean something else, as a regression's do to a classifier.
   */
  public static Coefficients restate(Trained start, ModelHead head, int outputs) {
    return new WarmStart(start, head).restate(outputs);
  }

  /** Returns whether all the numbers are 0, so that they are no nearer the optimum than none. */
  public static boolean isBlank(Coefficients weights) {
    return isZero(weights.intercepts())
        && Arrays.stream(weights.stored()).allMatch(WarmStart::isZero);
  }

  private static boolean isZero(double[] values) {
    return Arrays.stream(values).allMatch(value -> value == 0);
  }

  private Coefficients restate(int outputs) {
    double[][] coefficients = new double[outputs][earlier.width()];
    double[] intercepts = new double[outputs];
    for (int output = 0; output < outputs && scoresCarryOver(); output++) {
      double[] shares = shares(output);
      for (int source = 0; source < shares.length; source++) {
        if (shares[source] != 0) {
          Vectors.add(shares[source], earlier.of(source), coefficients[output]);
          intercepts[output] += to.intercept() ? shares[source] * earlier.intercepts()[source] : 0;
        }
      }
    }
    return new Coefficients(earlier.columns(), earlier.pipeline(), coefficients, intercepts);
  }

  private boolean scoresCarryOver() {
    if (to.classes().isEmpty()) {
      return from.classes().isEmpty() && from.link().prediction(1) == to.link().prediction(1);
    }
    return Arrays.stream(places).anyMatch(place -> place >= 0);
  }

  /** Returns how much of each earlier output goes into a new one. */
  private double[] shares(int output) {
    double[] shares = new double[earlier.outputs()];
    if (to.classes().isEmpty()) {
      shares[output] = 1;
    } else if (to.classes().size() == 2) {
      int positive = places[to.positiveClass()];
      int negative = places[1 - to.positiveClass()];
      // Only softmax's scores differ by the log odds; against the rest, each one is the log odds.
      double share = from.multiclass() == Multiclass.SOFTMAX ? 1 : 0.5;
      addClass(share, positive, negative, shares);
      addClass(-share, negative, positive, shares);
    } else {
      boolean split = from.classes().size() == 2 && to.multiclass() == Multiclass.SOFTMAX;
      addClass(split ? 0.5 : 1, places[output], -1, shares);
    }
    return shares;
  }

  /**
   * Adds an earlier class's score. A new class, whose place is -1, gets the mean score of all the
   * earlier ones but its only rival, and so outscores none that was in the lead.
   */
  private void addClass(double share, int place, int rival, double[] shares) {
    if (place < 0) {
      int count = from.classes().size();
      for (int other = 0; other < count; other++) {
        if (other != rival) {
          addClass(share / (rival < 0 ? count : count - 1), other, -1, shares);
        }
      }
    } else if (from.classes().size() == 2) {
      shares[0] += place == from.positiveClass() ? share : -share;
    } else {
      shares[place] += share;
    }
  }
}
