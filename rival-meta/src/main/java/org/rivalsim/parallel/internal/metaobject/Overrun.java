package org.rivalsim.parallel.internal.metaobject;

import java.util.concurrent.atomic.AtomicInteger;

/**
 * Ends a slice that lasts far longer than planned. Slices are sized by what earlier requests took,
 * so one could else hold output and admin requests back for thousands of requests that have turned
 * slow. Another thread looks at the slice now and then, which spares the lane reading the clock.
 */
public final class Overrun {
  private final AtomicInteger looks = new AtomicInteger();

  public void beginSlice() {
    looks.setOpaque(0);
  }

  /** Any thread may call it. */
  public void look() {
    if (!isOver()) {
      looks.incrementAndGet();
    }
  }

  /** Whether the slice has lasted from one look to the next. */
  public boolean isOver() {
    return looks.getOpaque() > 1;
  }
}
