package io.lowspan.solver.internal.run;

import jdk.jfr.Category;
import jdk.jfr.Description;
import jdk.jfr.Event;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;

/** One phase of a fit, for Java Flight Recorder. Only {@link Span} may name this class. */
@Name("io.lowspan.Phase")
@Label("Fit phase")
@Category("lowspan")
@StackTrace(false)
final class PhaseEvent extends Event implements Span {
  @Label("Phase")
  @Description(
      "features, sketch, solve, or verify, which lies within solve, as growing a sketch does")
  String phase = "";

  @Label("Rows")
  int rows;

  /** Keeps the event's class unloaded until there is a recorder, as loading it is slow. */
  static final class Starter {
    private Starter() {}

    static Span start(String phase, int rows) {
      return FlightRecorder.isInitialized() ? PhaseEvent.start(phase, rows) : Span.NONE;
    }
  }

  private static Span start(String phase, int rows) {
    PhaseEvent event = new PhaseEvent();
    event.phase = phase;
    event.rows = rows;
    event.begin();
    return event;
  }

  @Override
  public void close() {
    commit();
  }
}
