package io.lowspan.cli.options;

import java.util.Optional;

/** The value of an option that also takes {@code auto}, which leaves {@code chosen} empty. */
record Automatic<T>(Optional<T> chosen) {
  static <T> Automatic<T> auto() {
    return new Automatic<>(Optional.empty());
  }
}
