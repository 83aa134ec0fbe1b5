package org.rivalsim.examples.timeparallel;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Generated references with locality: each falls in a range of 512 bytes to 16 MiB from zero. */
final class SyntheticTrace implements Trace {
  private static final int SMALLEST_RANGE_BITS = 9;

  private final long references;
  private final Draws draws;

  SyntheticTrace(long references, long seed) {
    this.references = references;
    this.draws = new Draws(seed, "addresses");
  }

  @Override
  public void forEachBatch(int segments, Consumer<List<? extends References>> consumer) {
    int parts = (int) Math.max(1, Math.min(segments, references));
    consumer.accept(
        IntStream.range(0, parts)
            .mapToObj(i -> between(references * i / parts, references * (i + 1) / parts))
            .toList());
  }

  private References between(long from, long to) {
    return sink -> {
      long[] addresses = new long[References.BUFFER];
      for (long first = from; first < to; first += addresses.length) {
        int count = (int) Math.min(addresses.length, to - first);
        generate(first, addresses, count);
        sink.accept(addresses, count);
      }
    };
  }

  private void generate(long first, long[] addresses, int count) {
    for (int i = 0; i < count; i++) {
      long bits = draws.bits(first + i);
      addresses[i] = bits >>> (Long.SIZE - SMALLEST_RANGE_BITS - (bits & 15));
    }
  }
}
