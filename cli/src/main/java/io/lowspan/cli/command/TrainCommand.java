package io.lowspan.cli.command;

import static io.lowspan.cli.options.UsageException.require;

import io.lowspan.cli.data.BlockScorer;
import io.lowspan.cli.data.Evaluation;
import io.lowspan.cli.data.Examples;
import io.lowspan.cli.data.Holdout;
import io.lowspan.cli.options.Converters;
import io.lowspan.cli.options.DataOptions;
import io.lowspan.cli.options.FeatureOptions;
import io.lowspan.cli.options.MethodOptions;
import io.lowspan.cli.options.ProblemOptions;
import io.lowspan.cli.options.ResourceOptions;
import io.lowspan.cli.options.StoppingOptions;
import io.lowspan.cli.options.UsageException;
import io.lowspan.cli.output.Console;
import io.lowspan.cli.output.Failure;
import io.lowspan.cli.output.OutputFile;
import io.lowspan.cli.output.ProgressDisplay;
import io.lowspan.cli.output.TrainingReport;
import io.lowspan.solver.Dataset;
import io.lowspan.solver.Diagnostics;
import io.lowspan.solver.FitReport;
import io.lowspan.solver.InvalidDataException;
import io.lowspan.solver.Loss;
import io.lowspan.solver.Model;
import io.lowspan.solver.StopReason;
import io.lowspan.solver.Trainer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Reads and checks every input, fits, saves the model and tests it. */
@Command(description = "Fit a model to a data file.")
@SuppressWarnings("NullAway.Init") // picocli sets the parameters.
sealed class TrainCommand implements Callable<Integer> permits TuneCommand {
  @Parameters(paramLabel = "DATA", description = "An IDX, .npy or CIFAR-10 file, gzipped or not.")
  Path dataFile;

  @Option(names = "--model", paramLabel = "FILE", description = "Where to save the model.")
  @Nullable Path modelFile;

  @Option(names = "--test", paramLabel = "DATA", description = "Data to test the model on.")
  @Nullable Path testFile;

  @Option(names = "--test-labels", paramLabel = "FILE", description = "The test data's labels.")
  @Nullable Path testLabels;

  @Option(
      names = "--holdout",
      paramLabel = "FRACTION",
      converter = Converters.Fraction.class,
      description = "Keep this share of the rows out of training, and test on it.")
  @Nullable Double holdoutFraction;

  @Option(names = "--json", description = "Print the results as one JSON object.")
  boolean json;

  @Option(
      names = "--diagnose",
      description =
          "Also measure the sketch: its spectrum, Z, and the size that one shot would need.")
  boolean diagnose;

  @Mixin DataOptions data = new DataOptions();
  @Mixin ProblemOptions problem = new ProblemOptions();
  @Mixin FeatureOptions features = new FeatureOptions();
  @Mixin MethodOptions method = new MethodOptions();
  @Mixin StoppingOptions stopping = new StoppingOptions();
  @Mixin ResourceOptions resources = new ResourceOptions();

  final Console console;

  TrainCommand(Console console) {
    this.console = console;
  }

  @Override
  public final Integer call() throws IOException {
    checkOptions();
    if (modelFile != null) {
      Stream<Path> inputs = Stream.of(dataFile, testFile, testLabels).filter(Objects::nonNull);
      OutputFile.requireReplaceable(
          modelFile, Stream.concat(inputs, data.files().stream()).toList());
    }
    long start = System.nanoTime();
    try (Examples training = data.read(dataFile, resources.budget());
        Examples test = readTest(training)) {
      return train(training, test, (System.nanoTime() - start) / 1e9);
    }
  }

  /** Refuses options that are wrong whatever the data. */
  void checkOptions() {
    require(testFile == null || holdoutFraction == null, "--test and --holdout exclude each other");
    require(testLabels == null || testFile != null, "--test-labels needs --test");
    require(
        holdoutFraction == null || !features.isPrecomputed(),
        "--holdout does not apply to --kernel precomputed; use --test");
    problem.check();
    features.check();
    method.applyTo(Trainer.builder(Loss.squared()));
  }

  private @Nullable Examples readTest(Examples training) throws IOException {
    return testFile == null
        ? null
        : Examples.readForTest(
            testFile, training.layout(), testLabels, "--test-labels", resources.budget());
  }

  private int train(Examples training, @Nullable Examples test, double readSeconds)
      throws IOException {
    Loss loss = problem.loss(training.targets());
    int outputs = training.targets().columns();
    training.targets().requireKind(loss.isClassification(), outputs);
    if (test != null) {
      test.targets().requireKind(loss.isClassification(), outputs);
    }
    Holdout holdout =
        holdoutFraction == null ? Holdout.none(training) : holdOut(training, holdoutFraction, loss);
    TrainingReport report = new TrainingReport(console, json);
    report.data(training, holdout.trainingRows());

    try (ProgressDisplay progress = new ProgressDisplay(console, resources.quiet())) {
      progress.show("preparing", 0, "");
      Model model = fit(training, holdout, loss, progress, report);
      progress.clear();
      report.fit(model, readSeconds);
      if (modelFile != null) {
        model.withMetadata(training.layout().metadata()).save(modelFile);
      }
      if (test != null || holdoutFraction != null) {
        BlockScorer scorer =
            new BlockScorer(model, resources, done -> progress.show("testing", done, ""));
        Evaluation evaluation =
            test != null
                ? Evaluation.of(scorer, test)
                : Evaluation.of(scorer, training, holdout.rows());
        progress.clear();
        evaluation.notice().ifPresent(this::notice);
        report.test(evaluation);
      }
      report.finish(modelFile);
      return status(console, model.report());
    }
  }

  private Model fit(
      Examples training,
      Holdout holdout,
      Loss loss,
      ProgressDisplay progress,
      TrainingReport report)
      throws IOException {
    try {
      Trainer.Builder builder =
          Trainer.builder(loss)
              .scaling(data.scaling())
              .threads(resources.threads())
              .memoryBudget(resources.budget())
              .listener(state -> progress.show(state, stopping.tolerance()));
      problem.applyTo(builder);
      features.applyTo(builder, training.featureAxes());
      method.applyTo(builder);
      stopping.applyTo(builder);
      Dataset dataset = holdout.trainingSet();
      Trainer trainer = tuned(builder.build(), loss, dataset, progress, report);
      if (diagnose) {
        Diagnostics diagnostics = trainer.diagnose(dataset);
        progress.clear();
        report.diagnostics(diagnostics, stopping.tolerance());
      }
      return trainer.fit(dataset).bestModel();
    } catch (InvalidDataException e) {
      throw training.located(e);
    } catch (CancellationException e) {
      throw new UsageException("--time-limit ended --diagnose before the sketch was measured");
    } catch (IllegalArgumentException e) {
      throw new UsageException(String.valueOf(e.getMessage()));
    }
  }

  Holdout holdOut(Examples training, double fraction, Loss loss) throws IOException {
    return Holdout.random(training, fraction, loss.isClassification(), stopping.seed());
  }

  /** Returns the trainer of the final fit. */
  Trainer tuned(
      Trainer trainer,
      Loss loss,
      Dataset dataset,
      ProgressDisplay progress,
      TrainingReport report) {
    return trainer;
  }

  final void notice(String message) {
    if (!resources.quiet()) {
      console.notice(message);
    }
  }

  /** Returns the exit status of a fit, and says what to change if it fell short. */
  static int status(Console console, FitReport report) {
    if (report.converged() || report.stopReason() == StopReason.ONE_SHOT) {
      return 0;
    }
    console.notice(report.message());
    return Failure.NOT_CONVERGED;
  }
}
