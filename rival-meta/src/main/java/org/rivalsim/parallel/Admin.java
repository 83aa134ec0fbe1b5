package org.rivalsim.parallel;

import java.util.List;
import java.util.Objects;
import org.apache.pekko.actor.typed.ActorRef;
import org.rivalsim.Input;
import org.rivalsim.SteppedRun;
import org.rivalsim.Tuning;

/**
 * The messages that steer a live run. Send a {@link Command} to {@link LiveRun#admin}; each gets
 * one {@link Reply}. Requests are served in order, and none but {@link Send} and {@link Stop}
 * changes the answer.
 */
public final class Admin {
  private Admin() {}

  /** A request, with where to send its reply. */
  public record Command(Request request, ActorRef<Reply> replyTo) {}

  /** What can be asked. Later releases may add more. */
  public interface Request {}

  /**
   * Changes protocol, windows, cancellation or cluster; answered by {@link Retuned}. If a window
   * narrows, the object's speculation has been undone by the time of the reply.
   */
  public record Retune(Selector objects, Tuning change) implements Request {}

  /**
   * Moves declared objects to a lane; answered by {@link Changed}. From then on the engine moves
   * nothing by itself, unless nodes come or go. It is refused if one of them cannot leave its node.
   */
  public record Move(Selector objects, int lane) implements Request {}

  /**
   * Moves all objects off a worker node and dismisses it; answered by {@link Changed}, with the
   * declared objects that it had. It is refused if one of them cannot leave.
   *
   * @param node its HOST:PORT, or its number: node k has the lanes from k times the workers
   */
  public record Drain(String node) implements Request {}

  /** Fuses or unfuses objects, or leaves that to the engine again; answered by {@link Changed}. */
  public record Rehost(Selector objects, Hosting hosting) implements Request {}

  /** Asks MetaObjects how they stand; answered by {@link Inspected}. */
  public record Inspect(Selector objects) implements Request {}

  /** Brings all objects to one model time and holds them there; answered by {@link Done}. */
  public record Pause() implements Request {}

  /** Lifts a pause; answered by {@link Done}. */
  public record Resume() implements Request {}

  /** Brings all objects to one model time and ends the run there; answered by {@link Done}. */
  public record Stop() implements Request {}

  /**
   * Brings all objects to one model time, writes a checkpoint, and ends the run without finishing
   * it: no object's {@code finish} runs, and a {@link SuspendedException} takes the place of the
   * result. Answered by {@link Done} once the checkpoint is on the disk. It is refused, and the run
   * goes on, if the run keeps no checkpoints or this one cannot be written.
   */
  public record Suspend() implements Request {}

  /**
   * Sends a declared object a message; answered by {@link Sent}. The message arrives at the
   * earliest time that is still safe for all objects, which in a paced run is the time of the
   * clock. It must not change until the reply has come. In a run with checkpoints it is on the disk
   * by then.
   */
  public record Send(String object, Object message) implements Request {
    /** Refuses nulls. */
    public Send {
      Objects.requireNonNull(object, "object");
      Objects.requireNonNull(message, "message");
    }
  }

  /**
   * Copies the run as it stands, and lets it go on; answered by {@link Forked}. It is refused if an
   * object cannot be copied, or the run has several nodes.
   */
  public record Fork() implements Request {}

  /** What can be answered. Later releases may add more. */
  public interface Reply {}

  /**
   * At least one object took the change.
   *
   * @param refusals why others did not, for the first few of them
   */
  public record Retuned(int objects, List<String> refusals) implements Reply {}

  /** So many objects are now as asked. */
  public record Changed(int objects) implements Reply {}

  /** The selected objects, in the order of their declaration. */
  public record Inspected(List<ObjectStatus> objects) implements Reply {}

  /** The request took effect at this model time. */
  public record Done(double time) implements Reply {}

  /** The message is recorded, and will arrive at this input's time. */
  public record Sent(Input input) implements Reply {}

  /** The copy runs on the thread that steps it, without a pace. What it emits goes nowhere. */
  public record Forked(SteppedRun run) implements Reply {}

  /** Nothing was changed, for this reason. */
  public record Refused(String reason) implements Reply {}
}
