package org.rivalsim.cluster.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.pekko.actor.typed.ActorRef;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Input;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationException;
import org.rivalsim.internal.platform.Prerequisites;
import org.rivalsim.parallel.Admin;
import org.rivalsim.parallel.Hosting;
import org.rivalsim.parallel.LiveRun;
import org.rivalsim.parallel.Progress;
import org.rivalsim.parallel.internal.control.Handover;
import org.rivalsim.parallel.internal.hosting.LocalRun;
import org.rivalsim.parallel.internal.hosting.actors.ActorSystems;

/**
 * The handle on a run over several nodes. It outlasts attempts: a request that the end of one
 * interrupts is asked again, and after a recovery the granted retunes, pauses and stops are too.
 */
public final class ClusterRun implements LiveRun {
  private record Running(Attempt attempt, LiveRun live) {}

  private final CompletableFuture<Result> result = new CompletableFuture<>();
  private final ExecutorService asker =
      Executors.newSingleThreadExecutor(task -> daemon(task, "rival-admin"));
  private final Thread thread;
  private final ActorSystems actors;
  private @Nullable ActorRef<Admin.Command> admin;

  /** Held for the whole of a request, so that they are granted again in the same order. */
  private final List<Admin.Request> granted = new ArrayList<>();

  /** How many of those are in force since the latest recovery that they have seen. */
  private int applied;

  private long recoveries;
  private volatile @Nullable Running current;
  private volatile boolean suspended;

  private ClusterRun(Simulation simulation, Setup setup) {
    Prerequisites.requireModule("A run cannot be saved or spread over nodes");
    actors = new ActorSystems(setup.settings.system);
    if (setup.nodes > 1 || setup.settings.hosting == Hosting.ACTORS) {
      Prerequisites.requireUnsafe(ClusterRun.class.getClassLoader());
      actors.request();
    }
    thread = daemon(() -> coordinate(simulation, setup), "rival-coordinator");
  }

  /** Returns once all nodes are running. What keeps them from it is thrown from here. */
  public static LiveRun start(Simulation simulation, Setup setup) {
    ClusterRun run = new ClusterRun(simulation, setup);
    run.thread.start();
    try {
      if (run.attemptAfter(null) == null) {
        run.await();
      }
      return run;
    } catch (RuntimeException failed) {
      run.close();
      throw failed;
    }
  }

  private void coordinate(Simulation simulation, Setup setup) {
    Coordinator coordinator = null;
    // Made now, for a heap so full that explaining its state fails too.
    var lastResort =
        new SimulationException("The coordinating node " + Heap.Use.OBJECTS.complaint());
    try {
      coordinator = new Coordinator(simulation, setup, actors);
      result.complete(coordinator.run(this::follow));
    } catch (InterruptedException abandoned) {
      result.completeExceptionally(new SimulationException("The run was abandoned"));
    } catch (RuntimeException | Error failure) {
      boolean isShared = setup.nodes > 1 || failure instanceof OutOfMemoryError;
      Heap.Use use = coordinator == null ? Heap.Use.MODEL : coordinator.heapUse();
      result.completeExceptionally(
          isShared && Heap.hasRunOut(failure)
              ? new SimulationException("The coordinating node " + use.complaint(), failure)
              : failure);
    } finally {
      result.completeExceptionally(lastResort);
      actors.close();
      asker.shutdown();
      synchronized (this) {
        notifyAll();
      }
    }
  }

  private synchronized void follow(Attempt attempt, LiveRun live) {
    current = new Running(attempt, live);
    notifyAll();
    asker.execute(() -> serve(null));
  }

  /** Waits for an attempt other than this one. Null if the run ends first. */
  private synchronized @Nullable Running attemptAfter(@Nullable Running previous) {
    try {
      while (current == previous && !result.isDone()) {
        wait();
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new SimulationException("Interrupted while waiting for the run", interrupted);
    }
    return current == previous ? null : current;
  }

  @Override
  public Admin.Reply ask(Admin.Request request) {
    // A node's number may have changed by the time that it is served.
    Running now = current;
    return serve(
        request instanceof Admin.Drain drain && now != null
            ? new Admin.Drain(now.attempt.addressOf(drain.node()))
            : request);
  }

  /** First asks again for what a recovery has undone, and with null only for that. */
  private Admin.Reply serve(Admin.@Nullable Request request) {
    synchronized (granted) {
      for (Running now = current; now != null; ) {
        if (recoveries != now.attempt.start.recoveries()) {
          recoveries = now.attempt.start.recoveries();
          applied = 0;
        }
        boolean again = applied < granted.size();
        Admin.Request next = again ? granted.get(applied) : request;
        if (next == null) {
          break;
        }
        InputJournal journal = now.attempt.journal;
        int inputsBefore = journal.size();
        Admin.Reply reply = now.live.ask(next);
        reply = reply instanceof Handover.Pending later ? LocalRun.waitFor(later.reply()) : reply;
        if (reply.equals(LocalRun.ENDED)) {
          now = attemptAfter(now);
          if (journal.size() > inputsBefore) {
            // The next attempt has the input from the journal. Asking again would double it.
            return new Admin.Sent(journal.all().get(inputsBefore));
          }
        } else if (again) {
          applied++;
        } else {
          remember(next, reply);
          return reply;
        }
      }
      return LocalRun.ENDED;
    }
  }

  /** Not where objects were moved to, since a recovery deals them out again. */
  private void remember(Admin.Request request, Admin.Reply reply) {
    if (request instanceof Admin.Suspend) {
      suspended = suspended || reply instanceof Admin.Done;
    } else if (request instanceof Admin.Resume) {
      granted.removeIf(Admin.Pause.class::isInstance);
    } else if (reply instanceof Admin.Retuned
        || reply instanceof Admin.Done
        || (reply instanceof Admin.Changed && request instanceof Admin.Rehost)) {
      granted.add(request);
    }
    applied = granted.size();
  }

  private CompletableFuture<Admin.Reply> submit(Admin.Request request) {
    try {
      return CompletableFuture.supplyAsync(() -> ask(request), asker);
    } catch (java.util.concurrent.RejectedExecutionException over) {
      return CompletableFuture.completedFuture(LocalRun.ENDED);
    }
  }

  private void onCommand(Admin.Command command) {
    var unused = submit(command.request()).thenAccept(command.replyTo()::tell);
  }

  /** The inputs that the run has from its simulation and its journal. */
  public List<Input> knownInputs() {
    Running now = current;
    return now == null ? await().inputs() : now.attempt.journal.all();
  }

  @Override
  public Progress progress() {
    Running now = current;
    return now == null
        ? new FinalProgress(await())
        : new WholeProgress(now.attempt, now.live.progress());
  }

  @Override
  public synchronized ActorRef<Admin.Command> admin() {
    if (admin == null) {
      admin = actors.adminActor(this::onCommand, result);
    }
    return admin;
  }

  @Override
  public <M> ActorRef<M> actorFor(String object) {
    return actors.inputActor(object, this, this::submit, result);
  }

  @Override
  public CompletionStage<Result> result() {
    return result.minimalCompletionStage();
  }

  @Override
  public Result await() {
    return LocalRun.waitFor(result);
  }

  /** Returns when the port is free, and the nodes that this run started have ended. */
  @Override
  public void close() {
    // A suspended run ends by itself. Abandoned, it would tell its workers not to wait for it.
    if (!result.isDone() && !suspended) {
      thread.interrupt();
    }
    result.exceptionally(abandoned -> null).join();
  }

  private static Thread daemon(Runnable task, String name) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    return thread;
  }
}
