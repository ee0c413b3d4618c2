/**
 * Spark ML estimators over the lowspan solver: {@link io.lowspan.spark.LowspanClassifier} and
 * {@link io.lowspan.spark.LowspanRegressor}.
 */
@NullMarked
package io.lowspan.spark;

import org.jspecify.annotations.NullMarked;
