package io.lowspan.spark;

import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;

/** The Spark sessions of the tests, on loopback. A JVM can run only one at a time. */
final class Sessions {
  private static final String LOCAL = "local[2]";

  private Sessions() {}

  /** Returns the session that most tests share. */
  static SparkSession local() {
    return SparkSession.builder().config(conf(LOCAL)).getOrCreate();
  }

  /** Stops any other session first. The caller stops this one. */
  static SparkSession alone(SparkConf conf) {
    if (SparkSession.getDefaultSession().isDefined()) {
      SparkSession.getDefaultSession().get().stop();
    }
    return SparkSession.builder().config(conf).getOrCreate();
  }

  static SparkConf conf(String master) {
    return new SparkConf()
        .setMaster(master)
        .setAppName("lowspan tests")
        .set("spark.driver.host", "127.0.0.1")
        .set("spark.driver.bindAddress", "127.0.0.1")
        .set("spark.ui.enabled", "false")
        .set("spark.sql.shuffle.partitions", "2")
        .set("spark.sql.warehouse.dir", "target/warehouse");
  }
}
