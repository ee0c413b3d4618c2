/** {@code ./lowspan bench paper}: the experiments of Lacotte, Pilanci and Pavone. */
@NullMarked
package io.lowspan.bench.paper;

import org.jspecify.annotations.NullMarked;
