package io.lowspan.sparkbench;

import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;
import org.apache.spark.executor.TaskMetrics;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerBlockUpdated;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.storage.BlockUpdatedInfo;

/** Counts the time, jobs and bytes of a fit, as Spark itself reports them. */
final class Meter extends SparkListener implements AutoCloseable {
  private final SparkContext context;
  private long startNanos;
  private final AtomicInteger jobs = new AtomicInteger();
  private final AtomicLong bytesOut = new AtomicLong();
  private final AtomicLong bytesBack = new AtomicLong();

  private Meter(SparkContext context) {
    this.context = context;
  }

  static Meter start(SparkContext context) {
    Meter meter = new Meter(context);
    System.gc();
    meter.awaitEvents();
    context.addSparkListener(meter);
    meter.startNanos = System.nanoTime();
    return meter;
  }

  Cost read() {
    double seconds = (System.nanoTime() - startNanos) * 1e-9;
    return offTheClock(() -> {
      awaitEvents();
      return new Cost(seconds, jobs.get(), bytesOut.get(), bytesBack.get());
    });
  }

  <T> T offTheClock(Supplier<T> work) {
    long before = System.nanoTime();
    T result = work.get();
    startNanos += System.nanoTime() - before;
    return result;
  }

  @Override
  public void onJobStart(SparkListenerJobStart event) {
    jobs.incrementAndGet();
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd event) {
    TaskMetrics metrics = event.taskMetrics();
    if (metrics != null) {
      bytesBack.addAndGet(metrics.resultSize() + metrics.shuffleWriteMetrics().bytesWritten());
    }
  }

  @Override
  public void onBlockUpdated(SparkListenerBlockUpdated event) {
    BlockUpdatedInfo block = event.blockUpdatedInfo();
    if (block.blockId().isBroadcast() && block.storageLevel().isValid()) {
      bytesOut.addAndGet(block.memSize() + block.diskSize());
    }
  }

  @Override
  public void close() {
    context.removeSparkListener(this);
  }

  private void awaitEvents() {
    try {
      context.listenerBus().waitUntilEmpty();
    } catch (TimeoutException e) {
      throw new IllegalStateException(e);
    }
  }
}
