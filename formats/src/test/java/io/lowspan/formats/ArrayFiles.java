package io.lowspan.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.lowspan.memory.MatrixView;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes arrays from the formats' descriptions, sharing no code with the readers. */
final class ArrayFiles {
  private ArrayFiles() {}

  static byte[] npy(String descr, boolean fortran, String shape, double... stored) {
    String text =
        "{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }\n"
            .formatted(descr, fortran ? "True" : "False", shape);
    ByteBuffer out = ByteBuffer.allocate(10 + text.length() + 8 * stored.length);
    out.put("\u0093NUMPY\1\0".getBytes(ISO_8859_1));
    out.order(ByteOrder.LITTLE_ENDIAN).putShort((short) text.length());
    out.put(text.getBytes(ISO_8859_1));
    out.order(descr.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    return finish(out, descr.substring(1), stored);
  }

  static byte[] idx(int code, String type, int[] shape, double... stored) {
    ByteBuffer out = ByteBuffer.allocate(4 + 4 * shape.length + 8 * stored.length);
    out.putInt(code << 8 | shape.length);
    Arrays.stream(shape).forEach(out::putInt);
    return finish(out, type, stored);
  }

  private static byte[] finish(ByteBuffer out, String type, double[] values) {
    for (double value : values) {
      long whole = type.startsWith("f") ? 0 : new BigDecimal(value).longValue();
      switch (type) {
        case "f2" -> out.putShort(Float.floatToFloat16((float) value));
        case "f4" -> out.putFloat((float) value);
        case "f8" -> out.putDouble(value);
        case "i2", "u2" -> out.putShort((short) whole);
        case "i4", "u4" -> out.putInt((int) whole);
        case "i8", "u8" -> out.putLong(whole);
        default -> out.put((byte) whole);
      }
    }
    byte[] bytes = new byte[out.position()];
    out.get(0, bytes);
    return bytes;
  }

  static byte[] gzip(byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }

  static byte[] zip(Map<String, byte[]> members) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> member : members.entrySet()) {
        out.putNextEntry(new ZipEntry(member.getKey()));
        out.write(member.getValue());
      }
    }
    return bytes.toByteArray();
  }

  /** Returns the members of a SciPy matrix, all but its indices. */
  static Map<String, byte[]> sparse(String layout, long rows, long columns, double... values) {
    Map<String, byte[]> members = new LinkedHashMap<>();
    members.put("format.npy", npy("|S3", false, "", layout.chars().asDoubleStream().toArray()));
    members.put("shape.npy", npy("<i8", false, "2,", (double) rows, (double) columns));
    members.put("data.npy", npy("<f8", false, values.length + ",", values));
    return members;
  }

  static double[] byRows(Table table) {
    if (!table.isSparse()) {
      return byRows(table.features());
    }
    double[] values = new double[table.rows() * table.columns()];
    Arrays.setAll(
        values, i -> table.sparseFeatures().get(i / table.columns(), i % table.columns()));
    return values;
  }

  static double[] byRows(MatrixView matrix) {
    double[] values = new double[matrix.rows() * matrix.columns()];
    Arrays.setAll(values, i -> matrix.get(i / matrix.columns(), i % matrix.columns()));
    return values;
  }
}
