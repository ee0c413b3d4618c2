/** The benchmarks' entry point. */
@NullMarked
package io.lowspan.bench;

import org.jspecify.annotations.NullMarked;
