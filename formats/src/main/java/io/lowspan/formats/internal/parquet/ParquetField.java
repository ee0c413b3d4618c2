package io.lowspan.formats.internal.parquet;

import dev.hardwood.metadata.LogicalType;
import dev.hardwood.metadata.PhysicalType;
import dev.hardwood.reader.RowReader;
import dev.hardwood.row.PqList;
import dev.hardwood.schema.SchemaNode;
import org.jspecify.annotations.Nullable;

/**
 * A top-level field of a Parquet file.
 *
 * @param element the field itself or a list's element; null if it cannot be read
 */
record ParquetField(
    int index, String name, boolean isList, SchemaNode.@Nullable PrimitiveNode element) {
  static ParquetField of(int index, SchemaNode node) {
    SchemaNode inner =
        node instanceof SchemaNode.GroupNode group && group.isList()
            ? group.getListElement()
            : node;
    if (inner instanceof SchemaNode.PrimitiveNode primitive) {
      ParquetField field = new ParquetField(index, node.name(), !inner.equals(node), primitive);
      if (field.isNumeric() || (!field.isList && field.isTextual())) {
        return field;
      }
    }
    return new ParquetField(index, node.name(), false, null);
  }

  /** pandas stores an index that has no name as such a column. */
  boolean isRowNames() {
    return name.matches("__index_level_\\d+__");
  }

  boolean isNumeric() {
    if (element == null) {
      return false;
    }
    return switch (element.logicalType()) {
      case null -> element.type() != PhysicalType.INT96 && !isBytes(element);
      case LogicalType.IntType _, LogicalType.DecimalType _, LogicalType.Float16Type _ -> true;
      default -> false;
    };
  }

  /** Dates and times count as words. */
  boolean isTextual() {
    return element != null
        && !isNumeric()
        && (element.logicalType() != null || element.type() != PhysicalType.FIXED_LEN_BYTE_ARRAY);
  }

  private static boolean isBytes(SchemaNode.PrimitiveNode node) {
    return node.type() == PhysicalType.BYTE_ARRAY
        || node.type() == PhysicalType.FIXED_LEN_BYTE_ARRAY;
  }

  boolean fitsFloat() {
    return element != null
        && (element.type() == PhysicalType.FLOAT
            || element.type() == PhysicalType.BOOLEAN
            || element.logicalType() instanceof LogicalType.Float16Type
            || (element.logicalType() instanceof LogicalType.IntType type
                && type.bitWidth() <= 16));
  }

  /** Returns the row's value: null, a list, a number, or anything else, to be read as a word. */
  @Nullable Object value(RowReader row) {
    if (row.isNull(index)) {
      return null;
    }
    return isList ? row.getList(index) : row.getValue(index);
  }

  /** Returns a list's element, or NaN. */
  double number(PqList list, int at) {
    return list.isNull(at) ? Double.NaN : number(list.get(at));
  }

  /** Returns a value of this field's type as a number, or NaN. */
  double number(Object value) {
    boolean unsigned =
        element != null
            && element.logicalType() instanceof LogicalType.IntType type
            && !type.isSigned();
    return switch (value) {
      case Boolean truth -> truth ? 1 : 0;
      case Byte small when unsigned -> Byte.toUnsignedInt(small);
      case Short small when unsigned -> Short.toUnsignedInt(small);
      case Integer whole when unsigned -> (double) Integer.toUnsignedLong(whole);
      case Long whole when unsigned && whole < 0 ->
          Double.parseDouble(Long.toUnsignedString(whole));
      case Number number -> number.doubleValue();
      default -> Double.NaN;
    };
  }
}
