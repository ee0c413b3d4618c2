package io.lowspan.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lowspan.cli.command.LowspanCommand;
import io.lowspan.cli.output.Console;
import io.lowspan.cli.output.Interruption;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.lang.reflect.Field;
import java.util.Locale;

/** Connects the command to the process: its streams and its exit status. */
public final class Main {
  private Main() {}

  public static void main(String[] args) throws ReflectiveOperationException {
    Locale.setDefault(Locale.ROOT);
    // A configuration that does nothing leaves the libraries' logs without a handler.
    System.getProperties().putIfAbsent("java.util.logging.config.class", Object.class.getName());
    Console console =
        new Console(
            writer(FileDescriptor.out),
            writer(standardError()),
            Integer.getInteger("lowspan.terminal.columns", -1));
    Interruption.install(console);
    int status = LowspanCommand.run(console, args);
    Interruption.finish();
    System.exit(status);
  }

  private static PrintWriter writer(FileDescriptor descriptor) {
    return new PrintWriter(new FileOutputStream(descriptor), false, UTF_8);
  }

  /**
   * The launcher filters descriptor 2 and passes the real standard error under another number.
   * Opening {@code /dev/fd/N} instead would fail on a socket and lose the position in a file.
   */
  private static FileDescriptor standardError() throws ReflectiveOperationException {
    Integer number = Integer.getInteger("lowspan.stderr.descriptor");
    Field field = FileDescriptor.class.getDeclaredField("fd");
    if (number == null || !field.trySetAccessible()) {
      return FileDescriptor.err;
    }
    FileDescriptor descriptor = new FileDescriptor();
    field.setInt(descriptor, number);
    return descriptor;
  }
}
