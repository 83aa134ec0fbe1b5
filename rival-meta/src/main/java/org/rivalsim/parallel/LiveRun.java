package org.rivalsim.parallel;

import java.util.List;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.actor.typed.ActorRef;
import org.rivalsim.InputException;
import org.rivalsim.Result;
import org.rivalsim.SimulationException;
import org.rivalsim.SteppedRun;
import org.rivalsim.Tuning;

/**
 * A handle on a run in progress, safe for many threads. The steering methods wait for the run's
 * acknowledgement, and throw an {@link InputException} with the reason if it refuses or has ended.
 * Only Rival implements this interface.
 */
public interface LiveRun extends AutoCloseable {
  /** How far it has come. This never waits. */
  Progress progress();

  /** Sends a request and waits for its reply, which may be {@link Admin.Refused}. */
  Admin.Reply ask(Admin.Request request);

  /** See {@link Admin.Retune}. */
  default Admin.Retuned retune(Selector objects, Tuning change) {
    return granted(new Admin.Retune(objects, change), Admin.Retuned.class);
  }

  /** Returns the number of objects. See {@link Admin.Move}. */
  default int move(Selector objects, int lane) {
    return granted(new Admin.Move(objects, lane), Admin.Changed.class).objects();
  }

  /** Returns the number of objects. See {@link Admin.Drain}. */
  default int drain(String node) {
    return granted(new Admin.Drain(node), Admin.Changed.class).objects();
  }

  /** Returns the number of objects. See {@link Admin.Rehost}. */
  default int rehost(Selector objects, Hosting hosting) {
    return granted(new Admin.Rehost(objects, hosting), Admin.Changed.class).objects();
  }

  /** See {@link Admin.Inspect}. */
  default List<ObjectStatus> inspect(Selector objects) {
    return granted(new Admin.Inspect(objects), Admin.Inspected.class).objects();
  }

  /** Returns the model time at which the message arrives. See {@link Admin.Send}. */
  default double send(String object, Object message) {
    return granted(new Admin.Send(object, message), Admin.Sent.class).input().time();
  }

  /** See {@link Admin.Fork}. */
  default SteppedRun fork() {
    return granted(new Admin.Fork(), Admin.Forked.class).run();
  }

  /** Returns the model time of the pause. See {@link Admin.Pause}. */
  default double pause() {
    return granted(new Admin.Pause(), Admin.Done.class).time();
  }

  /** See {@link Admin.Resume}. */
  default void resume() {
    granted(new Admin.Resume(), Admin.Done.class);
  }

  /** Returns the model time at which the run ends. See {@link Admin.Stop}. */
  default double stop() {
    return granted(new Admin.Stop(), Admin.Done.class).time();
  }

  /** Returns the model time from which the run can be resumed. See {@link Admin.Suspend}. */
  default double suspend() {
    return granted(new Admin.Suspend(), Admin.Done.class).time();
  }

  /** The actor behind this handle, for Pekko applications. It stops when the run ends. */
  ActorRef<Admin.Command> admin();

  /**
   * Starts an actor that {@link #send}s a declared object whatever the actor is told, in order. A
   * message that the run refuses is logged, and goes to the dead letters. The actor stops when the
   * run ends. For a reply, give {@link #admin} an {@link Admin.Send}.
   *
   * @param <M> the messages that the object receives
   */
  default <M> ActorRef<M> actorFor(String object) {
    throw new UnsupportedOperationException(getClass().getName() + " takes no input from actors");
  }

  /** Completes when the run ends. */
  CompletionStage<Result> result();

  /**
   * Waits for the end.
   *
   * @throws SimulationException if the run fails, or the waiting thread is interrupted
   * @throws SuspendedException if the run was suspended
   */
  Result await();

  /** Abandons the run if it is still going, and frees its threads. */
  @Override
  void close();

  private <R extends Admin.Reply> R granted(Admin.Request request, Class<R> expected) {
    Admin.Reply reply = ask(request);
    if (reply instanceof Admin.Refused refused) {
      throw new InputException(refused.reason());
    }
    return expected.cast(reply);
  }
}
