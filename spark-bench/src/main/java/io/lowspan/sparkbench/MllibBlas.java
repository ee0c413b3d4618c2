package io.lowspan.sparkbench;

import dev.ludovic.netlib.blas.BLAS;
import java.nio.file.Path;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas;

/** The BLAS under MLlib. Left alone it would take the system's, which may be the slow reference. */
enum MllibBlas {
  OPENBLAS,
  JAVA;

  /** Must come before MLlib is used. Returns the name of what was loaded. */
  String install() {
    if (this == OPENBLAS) {
      Path library = Path.of(Loader.load(openblas.class)).resolveSibling("libopenblas.so.0");
      openblas.blas_set_num_threads(1); // Each task has one core.
      System.setProperty("dev.ludovic.netlib.blas.nativeLibPath", library.toString());
    } else {
      System.setProperty("dev.ludovic.netlib.blas.allowNative", "false");
    }
    String name = BLAS.getInstance().getClass().getSimpleName();
    return name.equals("JNIBLAS") ? "OpenBLAS" : name;
  }
}
