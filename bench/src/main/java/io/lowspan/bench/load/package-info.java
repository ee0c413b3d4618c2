/** The text readers beside pandas and scikit-learn. */
@NullMarked
package io.lowspan.bench.load;

import org.jspecify.annotations.NullMarked;
