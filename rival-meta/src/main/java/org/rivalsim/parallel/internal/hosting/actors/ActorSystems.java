package org.rivalsim.parallel.internal.hosting.actors;

import com.typesafe.config.Config;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.pekko.actor.PoisonPill;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.platform.Prerequisites;
import org.rivalsim.parallel.Admin;
import org.rivalsim.parallel.LiveRun;
import org.rivalsim.parallel.internal.control.Receiver;
import org.rivalsim.parallel.internal.hosting.LocalRun;
import org.slf4j.LoggerFactory;

/**
 * The actor system of a run: the application's, or one of its own. Starting one costs as much as
 * millions of small events, so that waits until something needs it. Thread-safe.
 */
public final class ActorSystems {
  private static final AtomicLong NUMBERS = new AtomicLong();

  private final boolean given;
  private final CompletableFuture<ActorSystem<?>> system = new CompletableFuture<>();
  private final AtomicBoolean requested = new AtomicBoolean();

  public ActorSystems(@Nullable ActorSystem<?> application) {
    given = application != null;
    if (application != null) {
      requested.set(true);
      system.complete(application);
    }
  }

  /** Starts the system in the background, unless that has been done. */
  public void request() {
    if (requested.compareAndSet(false, true)) {
      var unused =
          system.completeAsync(
              ActorSystems::create, task -> new Thread(task, "rival-start").start());
    }
  }

  /**
   * A system that cannot start, as in a badly shaded jar, fails only a run that asks for actors.
   */
  public boolean isRunning() {
    return system.isDone() && !system.isCompletedExceptionally();
  }

  /** Waits for the system, and starts a top-level actor that stops when {@code end} completes. */
  public <T> ActorRef<T> spawn(
      String kind, Behavior<T> behavior, Props props, CompletableFuture<?> end) {
    request();
    ActorSystem<?> running = LocalRun.waitFor(system);
    if (end.isDone()) {
      return running.deadLetters();
    }
    ActorRef<T> actor =
        running.systemActorOf(behavior, "rival-" + kind + "-" + NUMBERS.incrementAndGet(), props);
    org.apache.pekko.actor.ActorRef classic = Adapter.toClassic(actor);
    // From another thread: a lane's may end before it has run the guests that stopping takes.
    var unused =
        end.whenCompleteAsync((done, fault) -> classic.tell(PoisonPill.getInstance(), classic));
    return actor;
  }

  /** Ends the system, if it is the run's own and has been started. */
  public void close() {
    if (!given) {
      var unused = system.thenAcceptAsync(ActorSystem::terminate);
    }
  }

  /** The actor behind {@link LiveRun#admin}. */
  public ActorRef<Admin.Command> adminActor(
      Consumer<Admin.Command> handler, CompletableFuture<?> end) {
    Behavior<Admin.Command> behavior =
        Behaviors.receiveMessage(
            command -> {
              handler.accept(command);
              return Behaviors.same();
            });
    return spawn("admin", behavior, Props.empty(), end);
  }

  /**
   * The actor behind {@link LiveRun#actorFor}.
   *
   * @param submit queues a request without waiting for it
   */
  public <M> ActorRef<M> inputActor(
      String object,
      LiveRun run,
      Function<Admin.Request, CompletableFuture<Admin.Reply>> submit,
      CompletableFuture<?> end) {
    Class<?> unusedClass = Receiver.classOf(object, run); // Refuses an unknown name at once.
    Behavior<M> behavior =
        Behaviors.receive(
            (context, message) -> {
              ActorRef<Object> deadLetters = context.getSystem().deadLetters();
              var unused =
                  submit
                      .apply(new Admin.Send(object, message))
                      .thenAccept(
                          reply -> {
                            if (reply instanceof Admin.Refused refused) {
                              LoggerFactory.getLogger(LiveRun.class)
                                  .warn(
                                      "A message to '{}' was refused: {}",
                                      object,
                                      refused.reason());
                              deadLetters.tell(message);
                            }
                          });
              return Behaviors.same();
            });
    return spawn("input", behavior, Props.empty(), end);
  }

  private static ActorSystem<?> create() {
    // Else Pekko's threads race to set SLF4J up, which it complains of.
    var unusedFactory = LoggerFactory.getILoggerFactory();
    // An application's own configuration, which may name a cluster, is not for this system.
    Config defaults = Prerequisites.pekkoDefaults(ActorSystems.class.getClassLoader());
    return ActorSystem.create(
        Behaviors.empty(), "rival", defaults.getConfig("rival.own-system").withFallback(defaults));
  }
}
