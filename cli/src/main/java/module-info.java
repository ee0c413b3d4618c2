import org.jspecify.annotations.NullMarked;

/** The {@code lowspan} command. */
@NullMarked
module io.lowspan.cli {
  requires info.picocli;
  requires io.lowspan.formats;
  requires io.lowspan.kernels;
  requires io.lowspan.solver;
  requires me.tongfei.progressbar;
  requires tools.jackson.jr.ob;
  requires static org.jspecify;

  opens io.lowspan.cli.command to
      info.picocli;
  opens io.lowspan.cli.options to
      info.picocli;
}
