/** Races L1 paths against glmnet and LIBLINEAR, and insurance models against glum. */
@NullMarked
package io.lowspan.bench.glm;

import org.jspecify.annotations.NullMarked;
