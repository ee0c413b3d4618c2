package io.lowspan.kernels.internal.eigen;

import io.lowspan.kernels.internal.runtime.Block;

/**
 * Demmel and Kahan's QR iteration on an upper bidiagonal matrix, which finds every singular value
 * to nearly all its digits. It serves for values alone, and for the small blocks that division ends
 * in.
 */
final class BidiagonalQr {
  private static final double EPSILON = 0x1p-52;

  /** Squares of anything smaller could lose digits. */
  private static final double TINY = 0x1p-480;

  private static final int MOST_SWEEPS_EACH = 200;

  private final SmallVectors left = new SmallVectors();
  private final SmallVectors right = new SmallVectors();
  private double[] d = new double[0];
  private double[] e = new double[0];
  private double cosine;
  private double sine;

  /** Writes the values, in no order. Each is good to about the given share of itself. */
  void values(double[] diagonal, double[] offDiagonal, int size, double accuracy, double[] values) {
    load(diagonal, offDiagonal, 0, size);
    left.reset(0);
    right.reset(0);
    iterate(size, accuracy, TINY, true);
    for (int i = 0; i < size; i++) {
      values[i] = Math.abs(d[i]);
    }
  }

  /**
   * Replaces the diagonal from {@code first} on by values, and writes their vectors as rows. A wide
   * block has one more column, and its last right vector is then the one that it maps to 0.
   */
  void solve(
      double[] diagonal,
      double[] offDiagonal,
      int first,
      int size,
      boolean wide,
      double negligible,
      Block leftRows,
      Block rightRows) {
    load(diagonal, offDiagonal, first, size);
    left.reset(size);
    right.reset(wide ? size + 1 : size);
    double outside = e[size - 1];
    for (int i = size - 1; wide && i >= 0; i--) {
      d[i] = rotation(d[i], outside);
      right.rotate(i, size, cosine, sine);
      if (i > 0) {
        outside = -sine * e[i - 1];
        e[i - 1] *= cosine;
      }
    }
    iterate(size, EPSILON, negligible, false);
    for (int i = 0; i < size; i++) {
      diagonal[first + i] = Math.abs(d[i]);
      if (d[i] < 0) {
        left.negate(i);
      }
    }
    left.store(leftRows, first);
    right.store(rightRows, first);
  }

  private void load(double[] diagonal, double[] offDiagonal, int first, int size) {
    if (d.length < size) {
      d = new double[size];
      e = new double[size];
    }
    System.arraycopy(diagonal, first, d, 0, size);
    System.arraycopy(offDiagonal, first, e, 0, size);
  }

  private void iterate(int size, double accuracy, double negligible, boolean mayFlip) {
    double tolerance = 4 * accuracy;
    int earlierTop = size;
    for (int bottom = size - 1, sweeps = 0; bottom > 0; ) {
      if (Math.abs(e[bottom - 1]) <= Math.max(negligible, tolerance * Math.abs(d[bottom]))) {
        bottom--;
        continue;
      }
      int top = bottom - 1;
      double largest = Math.max(Math.abs(d[bottom]), Math.max(Math.abs(d[top]), Math.abs(e[top])));
      for (; top > 0 && Math.abs(e[top - 1]) > negligible; top--) {
        largest = Math.max(largest, Math.abs(d[top - 1]) + Math.abs(e[top - 1]));
      }
      // A sweep should run from the large end of a new block to the small one.
      if (mayFlip && bottom < earlierTop && Math.abs(d[top]) < Math.abs(d[bottom])) {
        reverse(d, top, bottom);
        reverse(e, top, bottom - 1);
      }
      earlierTop = top;
      double smallest = smallestOrSplit(top, bottom, tolerance);
      if (smallest < 0) {
        continue;
      }
      if (++sweeps > MOST_SWEEPS_EACH * size) {
        throw new ArithmeticException("the QR iteration did not converge");
      }
      // A shift would cost the small values their digits.
      if (smallest * 100 * (bottom - top + 1) * accuracy <= EPSILON * largest) {
        sweepWithoutShift(top, bottom);
      } else {
        sweep(top, bottom, smallerValue(d[bottom - 1], e[bottom - 1], d[bottom]));
      }
    }
  }

  /**
   * Returns an estimate of the block's smallest value; or -1, after zeroing an entry that hardly
   * matters to any.
   */
  private double smallestOrSplit(int top, int bottom, double tolerance) {
    double running = Math.abs(d[top]);
    double smallest = running;
    for (int i = top; i < bottom; i++) {
      if (Math.abs(e[i]) <= tolerance * running) {
        e[i] = 0;
        return -1;
      }
      running = Math.abs(d[i + 1]) * (running / (running + Math.abs(e[i])));
      smallest = Math.min(smallest, running);
    }
    return smallest;
  }

  /** Returns the smaller singular value of the triangle (f g; 0 h). */
  private static double smallerValue(double f, double g, double h) {
    double sum = Math.abs(f) + Math.abs(h);
    double difference = Math.abs(f) - Math.abs(h);
    return 2
        * Math.abs(f * h)
        / (Math.sqrt(sum * sum + g * g) + Math.sqrt(difference * difference + g * g));
  }

  private void sweep(int top, int bottom, double shift) {
    double lead = (Math.abs(d[top]) - shift) * (Math.copySign(1, d[top]) + shift / d[top]);
    double bulge = e[top];
    for (int i = top; i < bottom; i++) {
      double length = rotation(lead, bulge);
      if (i > top) {
        e[i - 1] = length;
      }
      right.rotate(i, i + 1, cosine, sine);
      double coupling = cosine * e[i] - sine * d[i];
      double next = cosine * d[i + 1];
      d[i] = rotation(cosine * d[i] + sine * e[i], sine * d[i + 1]);
      left.rotate(i, i + 1, cosine, sine);
      lead = cosine * coupling + sine * next;
      d[i + 1] = cosine * next - sine * coupling;
      if (i + 1 < bottom) {
        bulge = sine * e[i + 1];
        e[i + 1] *= cosine;
      }
    }
    e[bottom - 1] = lead;
  }

  /** Subtracts nothing, and so keeps every entry's digits. */
  private void sweepWithoutShift(int top, int bottom) {
    double rightCosine = 1;
    double leftCosine = 1;
    double leftSine = 0;
    for (int i = top; i < bottom; i++) {
      double length = rotation(d[i] * rightCosine, e[i]);
      right.rotate(i, i + 1, cosine, sine);
      rightCosine = cosine;
      if (i > top) {
        e[i - 1] = leftSine * length;
      }
      d[i] = rotation(leftCosine * length, d[i + 1] * sine);
      left.rotate(i, i + 1, cosine, sine);
      leftCosine = cosine;
      leftSine = sine;
    }
    double last = d[bottom] * rightCosine;
    d[bottom] = last * leftCosine;
    e[bottom - 1] = last * leftSine;
  }

  /** Sets the rotation that takes (x, y) to (length, 0), and returns that length. */
  private double rotation(double x, double y) {
    double length = Math.sqrt(x * x + y * y);
    if (length < TINY) {
      return tinyRotation(x, y);
    }
    cosine = x / length;
    sine = y / length;
    return length;
  }

  private double tinyRotation(double x, double y) {
    if (y == 0) {
      cosine = 1;
      sine = 0;
      return x;
    }
    return rotation(x * 0x1p600, y * 0x1p600) * 0x1p-600;
  }

  private static void reverse(double[] values, int first, int last) {
    for (; first < last; first++, last--) {
      double held = values[first];
      values[first] = values[last];
      values[last] = held;
    }
  }
}
