package org.rivalsim.examples.timeparallel;

/** Consecutive memory references, read once, a buffer at a time. */
@FunctionalInterface
interface References {
  int BUFFER = 2048;

  /** Takes the first {@code count} addresses. The array is reused. */
  @FunctionalInterface
  interface Sink {
    void accept(long[] addresses, int count);
  }

  void readInto(Sink sink);

  static References of(long[] addresses) {
    return sink -> sink.accept(addresses, addresses.length);
  }
}
