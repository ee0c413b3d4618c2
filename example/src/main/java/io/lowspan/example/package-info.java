/** A service that scores rows, learns from labelled ones, and swaps its model without a pause. */
@NullMarked
package io.lowspan.example;

import org.jspecify.annotations.NullMarked;
