package org.rivalsim.timeparallel;

/** Items cut into segments whose lengths differ by one at most. */
record Split(long items, long segments) {
  /** No segment is empty, except the only one of no items. */
  static Split of(long items, long wanted) {
    if (items < 0) {
      throw new IllegalArgumentException("The number of items is negative: " + items);
    }
    return new Split(items, Math.max(1, Math.min(items, wanted)));
  }

  long from(long segment) {
    return items / segments * segment + Math.min(segment, items % segments);
  }

  long to(long segment) {
    return from(segment + 1);
  }
}
