package org.rivalsim.parallel.internal.hosting.actors;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.jspecify.annotations.Nullable;
import org.rivalsim.SimulationException;
import org.rivalsim.parallel.internal.hosting.LaneThread;
import org.rivalsim.parallel.internal.metaobject.MetaObject;
import org.rivalsim.parallel.internal.metaobject.Pairing;

/**
 * Hosts the pairs of one lane, on its thread. Actor pairs are the children of one actor, which is
 * started with the first of them.
 */
public final class PairHost implements Pairing.Host {
  /** For the parent: spawn or stop children. */
  private record Task(Consumer<ActorContext<Task>> action) {}

  private final LaneThread thread;
  final Consumer<Throwable> abort;
  private final ActorSystems actors;
  private final CompletableFuture<?> end;
  private @Nullable ActorRef<Task> parent;

  public PairHost(
      LaneThread thread, ActorSystems actors, CompletableFuture<?> end, Consumer<Throwable> abort) {
    this.thread = thread;
    this.actors = actors;
    this.end = end;
    this.abort = abort;
  }

  @Override
  public Pairing actors(MetaObject meta) {
    return new ActorPair(meta, this);
  }

  @Override
  public boolean isReady() {
    return actors.isRunning();
  }

  /** Returns when the actors have nothing left to say. Those of an ended run may never answer. */
  void runActors() {
    thread.runGuests();
    if (end.isDone()) {
      throw new CancellationException("The run has ended");
    }
  }

  <T> ActorRef<T> spawn(Behavior<T> behavior) {
    List<ActorRef<T>> child = new ArrayList<>(1);
    parent()
        .tell(new Task(context -> child.add(context.spawnAnonymous(behavior, GuestMailbox.PROPS))));
    thread.runGuests();
    if (child.isEmpty()) {
      throw new SimulationException("The run's actor system has stopped");
    }
    return child.get(0);
  }

  void stop(ActorRef<?> child) {
    parent().tell(new Task(context -> context.stop(child)));
  }

  private ActorRef<Task> parent() {
    if (parent == null) {
      Behavior<Task> behavior =
          Behaviors.receive(
              (context, task) -> {
                task.action.accept(context);
                return Behaviors.same();
              },
              (context, signal) -> {
                abort.accept(new SimulationException("The run's actor system has stopped"));
                return Behaviors.same();
              });
      parent = actors.spawn("lane", behavior, GuestDispatcher.PROPS, end);
      awaitOnThisThread(parent);
    }
    return parent;
  }

  /** It starts on a spare thread. Once it has run on this one, only this one ever wakes it. */
  private void awaitOnThisThread(ActorRef<Task> actor) {
    for (Thread ranOn = null; ranOn != thread && !end.isDone(); ) {
      CompletableFuture<Thread> answer = new CompletableFuture<>();
      actor.tell(new Task(context -> answer.complete(Thread.currentThread())));
      while (!answer.isDone() && !end.isDone()) {
        thread.runGuests();
        LockSupport.parkNanos(100_000);
      }
      ranOn = answer.getNow(null);
    }
  }
}
