/** The race against MLlib: {@code ./lowspan bench spark}. */
@NullMarked
package io.lowspan.sparkbench;

import org.jspecify.annotations.NullMarked;
