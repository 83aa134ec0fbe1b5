package org.rivalsim.parallel.internal.metaobject;

import java.util.function.Consumer;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.object.Copyability;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.internal.rollback.Restoration;
import org.rivalsim.internal.state.UncopyableException;
import org.rivalsim.parallel.Hosting;

/**
 * The ways into one pair, which are all that differs between hostings: from the lane to the
 * MetaObject, and from that to its object. What the lane calls has been done when it returns.
 */
public abstract class ObjectHandle {
  public final MetaObject meta;
  protected final ObjectState state;

  protected ObjectHandle(MetaObject meta, ObjectState state) {
    this.meta = meta;
    this.state = state;
    meta.object = this;
  }

  /** Makes the handle of a pair. */
  public interface Host {
    /** The hosting is never {@link Hosting#AUTO}. */
    ObjectHandle host(MetaObject meta, ObjectState state, Hosting hosting);

    /** Whether that would take no waiting. If not, it can be prepared for in the background. */
    default boolean canHostActors(boolean prepare) {
      return true;
    }
  }

  public abstract Hosting hosting();

  // For the lane.

  /** Has the MetaObject {@link MetaObject#handle handle} a request. */
  public abstract void deliver(Request request);

  public abstract void withMetaObject(Consumer<MetaObject> action);

  public abstract void withObject(Consumer<ObjectState> action);

  /** Ends this hosting, and returns the object, which may be hosted anew. */
  public ObjectState release() {
    return state;
  }

  /** Reads what the next request will need, to bring it into the cache. The value means nothing. */
  public final int touch() {
    return meta.touch() + state.touch();
  }

  /** The object, for a thread that has seen its lane stand still. */
  public final ObjectState peek() {
    return state;
  }

  // For the MetaObject.

  /**
   * Has the object handle a request. {@link MetaObject#completed} follows, or {@link
   * MetaObject#cannotSave} if it was to take a snapshot first and cannot.
   */
  protected abstract void execute(Request request, boolean safe, boolean saveFirst);

  /**
   * Has the object handle a safe request and give its messages straight to the lane. {@link
   * MetaObject#completed} follows only if it did more than send.
   */
  protected abstract void executeWithoutReply(Request request);

  protected abstract void restore(Restoration restoration);

  /** Why a snapshot has failed. */
  public static String obstacle(ObjectState state, RuntimeException thrown) {
    return Copyability.obstacle(state)
        .orElse(
            thrown instanceof UncopyableException
                ? String.valueOf(thrown.getMessage())
                : thrown.toString());
  }
}
