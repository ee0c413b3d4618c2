/** JMH benchmarks of each kernel alone, with allocation figures. */
@NullMarked
package io.lowspan.bench.jmh;

import org.jspecify.annotations.NullMarked;
