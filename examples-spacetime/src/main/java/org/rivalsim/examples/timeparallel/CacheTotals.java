package org.rivalsim.examples.timeparallel;

import org.rivalsim.timeparallel.Totals;

record CacheTotals(long references, long misses) implements Totals<CacheTotals> {
  static final CacheTotals NONE = new CacheTotals(0, 0);

  @Override
  public CacheTotals plus(CacheTotals later) {
    return new CacheTotals(references + later.references, misses + later.misses);
  }
}
