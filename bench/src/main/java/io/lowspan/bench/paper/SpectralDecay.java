package io.lowspan.bench.paper;

import io.lowspan.bench.paper.Synthetic.Decay;
import io.lowspan.solver.Loss;
import io.lowspan.solver.Method;
import io.lowspan.solver.Model;
import io.lowspan.solver.Sketch;
import io.lowspan.solver.Subspace;
import io.lowspan.solver.Trainer;
import java.awt.Color;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** Figure 1: one shot's error against the sketch's size, on matrices whose spectra are known. */
record SpectralDecay(Setup setup) {
  private static final List<Loss> LOSSES = List.of(Loss.logistic(), Loss.relu());
  private static final List<Sketch> SKETCHES =
      List.of(Sketch.gaussian(), Sketch.leverage(), Sketch.oblivious());

  void run(Page page) {
    for (Decay decay : Decay.values()) {
      List<Grid> grids = LOSSES.stream().map(_ -> new Grid("m")).toList();
      for (int trial = 0; trial < setup.trials(); trial++) {
        measure(new Synthetic(decay, setup, trial), trial, grids);
      }
      for (int l = 0; l < grids.size(); l++) {
        String title = LOSSES.get(l).name() + ", " + decay.label();
        page.table("Figure 1, " + title + ": the relative error of one shot.", grids.get(l));
        drawSlope(
            page.panel(title, "sketch size", "relative error", grids.get(l)), decay, grids.get(l));
      }
    }
  }

  private void measure(Synthetic problem, int trial, List<Grid> grids) {
    List<Model> exact =
        LOSSES.stream()
            .map(loss ->
                setup
                    .trainer(loss, Synthetic.LAMBDA, trial)
                    .tolerance(1e-10)
                    .build()
                    .fit(problem.data(loss))
                    .model())
            .toList();
    for (Sketch sketch : SKETCHES) {
      for (int m : setup.sizes(8)) {
        try (Subspace subspace =
            oneShot(LOSSES.getFirst(), sketch.withSize(m), trial).sketch(problem.features())) {
          for (int l = 0; l < grids.size(); l++) {
            Loss loss = LOSSES.get(l);
            Model model =
                oneShot(loss, sketch.withSize(m), trial).fit(problem.data(loss), subspace).model();
            grids.get(l).add(m, sketch.name(), Setup.relativeError(model, exact.get(l)));
          }
        }
      }
    }
  }

  private Trainer oneShot(Loss loss, Sketch sketch, int trial) {
    return setup
        .trainer(loss, Synthetic.LAMBDA, trial)
        .method(Method.ONE_SHOT)
        .sketch(sketch)
        .build();
  }

  /** The theory gives a slope and no height, so the line starts at the first Gaussian point. */
  private static void drawSlope(XYChart chart, Decay decay, Grid grid) {
    Map<Double, Double> measured = grid.curve(Sketch.gaussian().name());
    double first = measured.keySet().iterator().next();
    double height = Objects.requireNonNull(measured.get(first)) / decay.at(first);
    Map<Double, Double> predicted = new LinkedHashMap<>();
    measured.keySet().forEach(m -> predicted.put(m, height * decay.at(m)));
    Page.curve(chart, "predicted slope", predicted)
        .setMarker(SeriesMarkers.NONE)
        .setLineStyle(SeriesLines.DASH_DASH)
        .setLineColor(Color.GRAY);
  }
}
