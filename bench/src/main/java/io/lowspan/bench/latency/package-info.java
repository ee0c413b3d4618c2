/** {@code ./lowspan bench latency}: scoring beside its peers, refits, and deadlines. */
@NullMarked
package io.lowspan.bench.latency;

import org.jspecify.annotations.NullMarked;
