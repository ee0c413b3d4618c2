import org.jspecify.annotations.NullMarked;

/** Readers of data files, which stream into memory off the heap. */
@NullMarked
module io.lowspan.formats {
  requires transitive io.lowspan.memory;
  requires static org.jspecify;

  exports io.lowspan.formats;
}
