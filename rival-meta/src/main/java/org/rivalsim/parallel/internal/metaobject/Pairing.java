package org.rivalsim.parallel.internal.metaobject;

import org.rivalsim.internal.rollback.Restoration;
import org.rivalsim.parallel.Hosting;

/**
 * How messages reach a MetaObject and its object, which is all that differs between hostings. Here
 * they are plain calls: the pair is fused. What the lane sends has been done when the call returns.
 */
public class Pairing {
  /** It has no state, so all fused pairs share it. */
  public static final Pairing FUSED = new Pairing();

  /** Makes pairings, on the thread of their lane. */
  public interface Host {
    Pairing actors(MetaObject meta);

    default Pairing fused(MetaObject meta) {
      return FUSED;
    }

    /** Whether making actors would take no waiting. */
    boolean isReady();
  }

  protected Pairing() {}

  public Hosting hosting() {
    return Hosting.FUSED;
  }

  protected void toMetaObject(MetaObject meta, Turn turn) {
    meta.handle(turn);
  }

  protected void toMetaObject(MetaObject meta, MetaObject.Command command) {
    meta.onCommand(command);
  }

  /** {@link MetaObject#completed} follows. */
  protected void toObject(MetaObject meta, Turn turn) {
    turn.runOn(meta.state());
    meta.completed(turn);
  }

  protected void toObject(MetaObject meta, Restoration restoration) {
    restoration.applyTo(meta.state());
  }

  /** Ends this hosting. */
  protected void release() {}
}
