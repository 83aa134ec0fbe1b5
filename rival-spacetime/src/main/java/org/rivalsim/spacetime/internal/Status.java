package org.rivalsim.spacetime.internal;

/** The values of {@code Request.status}, which only the target's region reads or writes. */
final class Status {
  /** In the region's event list, or waiting behind a failure. */
  static final byte PENDING = 0;

  static final byte HANDLED = 1;

  /** No longer an input, but still in its target's history. It is in the event list. */
  static final byte REVOKED = 2;

  /** No longer an input, and in no history. It only marks a place in the event list. */
  static final byte WITHDRAWN = 3;

  private Status() {}
}
