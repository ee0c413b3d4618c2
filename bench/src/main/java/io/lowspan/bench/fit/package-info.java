/**
 * Times whole fits beside other libraries. Each contender runs in a process of its own and hands
 * back coefficients, from which {@link io.lowspan.bench.fit.ErrorBound} computes how right it is.
 */
@NullMarked
package io.lowspan.bench.fit;

import org.jspecify.annotations.NullMarked;
