/** The kernels beside OpenBLAS and the pure-Java libraries, run in turn. */
@NullMarked
package io.lowspan.bench.kernels;

import org.jspecify.annotations.NullMarked;
