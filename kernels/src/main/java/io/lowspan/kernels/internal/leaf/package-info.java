/**
 * The contracts of the leaves: the only code that exists once for each precision and backend.
 *
 * <p>A leaf sees native or mapped segments only. Names ending in {@code At} are byte offsets, and
 * those ending in {@code Row} or {@code Step} are byte strides. Leaves check nothing but the
 * segments' bounds, and allocate nothing once compiled.
 */
package io.lowspan.kernels.internal.leaf;
