package io.lowspan.cli.output;

import java.io.IOException;
import java.util.concurrent.locks.ReentrantLock;

/** Ctrl-C: lets a file that is being saved finish, says one line, and leaves nothing behind. */
public final class Interruption {
  /** Writes a file. */
  public interface Save {
    void run() throws IOException;
  }

  private static final ReentrantLock SAVING = new ReentrantLock();
  private static volatile boolean finished;

  private Interruption() {}

  /** The JVM's own status for a signal, 128 plus its number, stands. */
  public static void install(Console console) {
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(() -> {
              if (!finished) {
                SAVING.lock(); // Never released, so that no later save begins.
                console.err().print(console.terminalColumns() >= 0 ? "\r\033[K" : "");
                console.notice("interrupted");
              }
            }));
  }

  /** Says that the command has ended by itself. */
  public static void finish() {
    finished = true;
  }

  /** Runs a save that an interruption waits for. */
  public static void shield(Save save) throws IOException {
    SAVING.lock();
    try {
      save.run();
    } finally {
      SAVING.unlock();
    }
  }
}
