/** Races the truncated SVD against scikit-learn, and the nearest rows against FAISS. */
@NullMarked
package io.lowspan.bench.search;

import org.jspecify.annotations.NullMarked;
