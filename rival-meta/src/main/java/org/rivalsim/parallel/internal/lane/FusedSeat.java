package org.rivalsim.parallel.internal.lane;

import org.rivalsim.internal.Cell;
import org.rivalsim.internal.Effects;
import org.rivalsim.internal.Request;
import org.rivalsim.parallel.internal.meta.MetaObject;
import org.rivalsim.parallel.internal.meta.Turn;

/** The fused hosting: the lane calls the pair directly. */
public class FusedSeat extends Seat {
  private final MetaObject meta;
  private Cell cell;
  private boolean ranAtRest;
  private long eventsAtRest;

  public FusedSeat(MetaObject meta, Cell cell) {
    super(cell.address());
    this.meta = meta;
    this.cell = cell;
  }

  @Override
  protected long touch() {
    return meta.touch() + cell.lvt();
  }

  @Override
  protected boolean isDirect() {
    return true;
  }

  MetaObject meta() {
    return meta;
  }

  Cell cell() {
    return cell;
  }

  int touchObject() {
    return (int) time + cell.touch();
  }

  /** Handles a safe request without the MetaObject. Returns false if that ends the rest. */
  boolean handleAtRest(Request request, Effects effects) {
    cell.execute(request, effects);
    ranAtRest = true;
    eventsAtRest += effects.counted ? 1 : 0;
    if (effects.failure == null && effects.tuning == null) {
      return true;
    }
    meta.wake(effects);
    return false;
  }

  @Override
  protected boolean take(Turn turn) {
    if (ranAtRest) {
      meta.catchUp(eventsAtRest, cell);
      ranAtRest = false;
      eventsAtRest = 0;
    }
    meta.begin(turn);
    while (meta.prepare(turn)) {
      Cell after = turn.job.perform(cell);
      if (after != cell) {
        cell = after;
      }
      meta.complete(turn);
    }
    meta.end(turn);
    return true;
  }
}
