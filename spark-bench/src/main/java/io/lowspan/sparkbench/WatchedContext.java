package io.lowspan.sparkbench;

import java.util.function.Consumer;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.ml.linalg.Vector;
import scala.reflect.ClassTag;

/** Shows the points that MLlib evaluates, each of which it broadcasts just before its pass. */
final class WatchedContext extends SparkContext {
  private Consumer<double[]> watcher = _ -> {};

  WatchedContext(SparkConf conf) {
    super(conf);
  }

  void watch(Consumer<double[]> points) {
    watcher = points;
  }

  @Override
  public <T> Broadcast<T> broadcast(T value, ClassTag<T> tag) {
    if (value instanceof Vector point) {
      watcher.accept(point.toArray().clone());
    }
    return super.broadcast(value, tag);
  }
}
