package io.lowspan.formats.internal.io;

import java.io.IOException;
import java.io.InputStream;

/** Shows a listener the bytes that are read from a stream. It does not close the stream. */
final class Tap extends InputStream {
  interface Listener {
    void accept(byte[] bytes, int offset, int length) throws IOException;
  }

  private final InputStream in;
  private final Listener listener;

  Tap(InputStream in, Listener listener) {
    this.in = in;
    this.listener = listener;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    int count = in.read(bytes, offset, length);
    if (count > 0) {
      listener.accept(bytes, offset, count);
    }
    return count;
  }
}
