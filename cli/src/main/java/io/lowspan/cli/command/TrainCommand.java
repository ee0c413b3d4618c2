package io.lowspan.cli.command;

import static io.lowspan.cli.base.UsageException.require;

import io.lowspan.cli.base.UsageException;
import io.lowspan.cli.data.BlockScorer;
import io.lowspan.cli.data.Evaluation;
import io.lowspan.cli.data.Examples;
import io.lowspan.cli.data.Holdout;
import io.lowspan.cli.options.Converters;
import io.lowspan.cli.options.DataOptions;
import io.lowspan.cli.options.DialectOptions;
import io.lowspan.cli.options.FeatureOptions;
import io.lowspan.cli.options.MethodOptions;
import io.lowspan.cli.options.ProblemOptions;
import io.lowspan.cli.options.ResourceOptions;
import io.lowspan.cli.options.StoppingOptions;
import io.lowspan.cli.output.Console;
import io.lowspan.cli.output.Failure;
import io.lowspan.cli.output.Interruption;
import io.lowspan.cli.output.OutputFile;
import io.lowspan.cli.output.ProgressDisplay;
import io.lowspan.cli.output.TrainingReport;
import io.lowspan.cli.report.ReportPage;
import io.lowspan.formats.DataFile;
import io.lowspan.formats.ReadOptions;
import io.lowspan.memory.MemoryBudgetException;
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
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Reads and checks every input, fits, saves the model and tests it. */
@Command(
    description = "Fit a model to a data file.",
    footerHeading = LowspanCommand.EXAMPLES,
    footer = {
      "  lowspan train houses.csv",
      "  lowspan train houses.csv --target price --missing mean --holdout 0.2 --model houses.lowspan",
      "  lowspan train mail.libsvm.gz --loss squared-hinge --cost 0.1 --report mail.html",
      "  lowspan train images.npy --labels digits.npy --scale max --features fourier:4000"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the parameters.
sealed class TrainCommand implements Callable<Integer> permits TuneCommand {
  @Parameters(paramLabel = "DATA", description = LowspanCommand.DATA)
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

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Write an HTML page of the model's quality and coefficients, and of the fit.")
  @Nullable Path reportFile;

  @Option(names = "--json", description = "Print the results as one JSON object.")
  boolean json;

  @Option(
      names = "--diagnose",
      description =
          "Also measure the sketch: its spectrum, Z, and the size that one shot would need.")
  boolean diagnose;

  @Mixin DataOptions data = new DataOptions();
  @Mixin DialectOptions dialect = new DialectOptions();
  @Mixin ProblemOptions problem = new ProblemOptions();
  @Mixin FeatureOptions features = new FeatureOptions();
  @Mixin MethodOptions method = new MethodOptions();
  @Mixin StoppingOptions stopping = new StoppingOptions();
  @Mixin ResourceOptions resources = new ResourceOptions();

  final Console console;
  final ReportPage page = new ReportPage();

  TrainCommand(Console console) {
    this.console = console;
  }

  @Override
  public final Integer call() throws IOException {
    checkOptions();
    List<Path> inputs = new ArrayList<>(data.files());
    Stream.of(dataFile, testFile, testLabels).filter(Objects::nonNull).forEach(inputs::add);
    for (Path output : Stream.of(modelFile, reportFile).filter(Objects::nonNull).toList()) {
      OutputFile.requireReplaceable(output, inputs);
    }
    long start = System.nanoTime();
    try (Examples training = data.read(dataFile, dialect.dialect(), resources.budget())) {
      training.notices().forEach(this::notice);
      Loss loss = problem.loss(training.targets());
      // This settles the encoding, which the test data needs.
      Holdout holdout =
          holdoutFraction == null
              ? Holdout.none(training)
              : holdOut(training, holdoutFraction, loss);
      try (Examples test = readTest(training)) {
        if (test != null) {
          test.notices().stream()
              .filter(line -> !training.notices().contains(line))
              .forEach(this::notice);
        }
        return train(training, holdout, test, loss, (System.nanoTime() - start) / 1e9);
      }
    }
  }

  /** Refuses options that are wrong whatever the data. */
  void checkOptions() {
    require(testFile == null || holdoutFraction == null, "--test and --holdout exclude each other");
    require(testLabels == null || testFile != null, "--test-labels needs --test");
    require(
        holdoutFraction == null || !features.isPrecomputed(),
        "--holdout does not apply to --kernel precomputed; use --test");
    require(
        modelFile == null || reportFile == null || !OutputFile.isSame(modelFile, reportFile),
        "--model and --report name the same file");
    problem.check(data.hasExposure());
    require(
        this instanceof TuneCommand || problem.l1Ratios().size() == 1,
        "train takes one --l1-ratio; tune tries several");
    features.check();
    method.applyTo(Trainer.builder(Loss.squared()));
  }

  private @Nullable Examples readTest(Examples training) throws IOException {
    return testFile == null
        ? null
        : Examples.readForTest(
            testFile,
            dialect.dialect(),
            training.table().encoding(),
            ReadOptions.defaults().withMemoryBudget(resources.budget()),
            testLabels,
            "--test-labels");
  }

  private int train(
      Examples training, Holdout holdout, @Nullable Examples test, Loss loss, double readSeconds)
      throws IOException {

    if (test != null) {
      test.targets().requireKind(loss.isClassification(), training.targets().columns());
      if (loss.isClassification()) {
        test.targets().requireAmong(training.targets().classes());
      }
    }
    TrainingReport report = new TrainingReport(console, json);
    report.data(training, holdout.trainingRows());

    try (ProgressDisplay progress = new ProgressDisplay(console, resources.quiet())) {
      progress.show("preparing", 0, "");
      Model model = fit(training, holdout, loss, progress, report);
      progress.clear();
      report.fit(model, readSeconds);
      if (modelFile != null) {
        Path target = modelFile;
        Interruption.shield(() -> holdout.notedIn(model).save(target));
      }
      if (test != null || holdoutFraction != null || reportFile != null) {
        evaluate(model, training, test, holdout, progress, report);
      }
      if (reportFile != null) {
        page.coefficients(model, training.table());
        page.write(reportFile, String.valueOf(dataFile.getFileName()), report.lines());
        report.field("report", reportFile.toString());
      }
      report.finish(modelFile);
      return status(console, model.report());
    }
  }

  /** With no rows to test on, only the page shows the result, as that of the training rows. */
  private void evaluate(
      Model model,
      Examples training,
      @Nullable Examples test,
      Holdout holdout,
      ProgressDisplay progress,
      TrainingReport report)
      throws IOException {
    DoubleConsumer shown = done -> progress.show("testing", done, "");
    Evaluation evaluation;
    try (BlockScorer scorer = new BlockScorer(model, resources.threads(), resources.budget())) {
      evaluation =
          holdoutFraction != null
              ? Evaluation.of(scorer, training, holdout.rows(), OptionalDouble.empty(), shown)
              : Evaluation.of(
                  scorer, test != null ? test : training, OptionalDouble.empty(), shown);
    }
    progress.clear();
    boolean unseen = test != null || holdoutFraction != null;
    if (unseen) {
      evaluation.notice().ifPresent(this::notice);
      report.test(evaluation);
    }
    page.evaluation(
        evaluation, unseen ? "the test rows" : "the training rows, which flatters the model");
  }

  /** A sketch that cannot be measured costs the page a chart, and not the user a model. */
  private static Optional<Diagnostics> measureSketch(Trainer trainer, Dataset dataset) {
    try {
      return Optional.of(trainer.diagnose(dataset));
    } catch (IllegalArgumentException | CancellationException | MemoryBudgetException e) {
      return Optional.empty();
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
              .scaling(data.scaling(training.file(), features.isPrecomputed()))
              .threads(resources.threads())
              .memoryBudget(resources.budget())
              .listener(state -> {
                page.record(state);
                progress.show(state, stopping.tolerance());
              });
      problem.applyTo(builder);
      features.applyTo(builder, training.file().featureAxes());
      method.applyTo(builder);
      stopping.applyTo(builder);
      Dataset dataset = holdout.trainingSet();
      Trainer trainer = tuned(builder.build(), loss, dataset, training.file(), progress, report);
      if (diagnose) {
        Diagnostics diagnostics = trainer.diagnose(dataset);
        progress.clear();
        report.diagnostics(diagnostics, stopping.tolerance());
      }
      Model model = trainer.fit(dataset).bestModel();
      if (reportFile != null) {
        page.convergence(
            model, model.l1Ratio() == 1 ? stopping.gapTolerance() : stopping.tolerance());
        if (model.l1Ratio() > 0 && features.areNone()) {
          page.coefficientPath(
              model,
              trainer.path(dataset, ReportPage.lambdasAbove(model.lambda())),
              training.table());
        }
        page.spectrum(measureSketch(trainer, dataset));
      }
      return model;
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
      DataFile file,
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
