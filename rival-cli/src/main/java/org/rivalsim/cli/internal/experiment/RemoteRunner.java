package org.rivalsim.cli.internal.experiment;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.rivalsim.InputException;
import org.rivalsim.SimulationException;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.cluster.internal.ExperimentRoster;
import org.rivalsim.internal.experiment.Observation;
import org.rivalsim.internal.experiment.Task;
import org.slf4j.LoggerFactory;

/** Has a worker's {@link RunServer} carry out tasks, for any number of threads. */
final class RemoteRunner implements Task.Runner, ExperimentRoster.Member {
  /** Hears when the worker can take so many runs at a time, and when it has gone. */
  interface Listener {
    void ready(RemoteRunner worker, int runsAtOnce);

    void gone();
  }

  private final ExperimentRoster.Link link;
  private final Listener listener;

  // Guarded by this, which is never held in a call to the link or the listener.
  private final Map<Long, CompletableFuture<String>> pending = new HashMap<>();
  private long lastNumber = RunServer.OFFER;
  private boolean gone;

  RemoteRunner(ExperimentRoster.Link link, Listener listener) {
    this.link = link;
    this.listener = listener;
  }

  String name() {
    return link.name();
  }

  @Override
  public Observation run(Task task) {
    var reply = new CompletableFuture<String>();
    link.send(Messages.write(new RunServer.Request(register(reply), task)));
    RunServer.Answer answer = await(reply);
    String failure = answer.failure() + "\n(on node " + name() + ")";
    return switch (answer.outcome()) {
      case DONE -> Messages.restored(Objects.requireNonNull(answer.observation()));
      case FAILED -> throw new SimulationException(failure);
      case BAD_INPUT -> throw new InputException(failure);
      case OUT_OF_MEMORY ->
          throw dismiss(
              "it ran out of memory. Raise -Xmx in its JAVA_OPTS, or make fewer runs at a time with --workers.");
    };
  }

  private synchronized long register(CompletableFuture<String> reply) {
    if (gone) {
      throw new Task.Lost(false);
    }
    pending.put(++lastNumber, reply);
    return lastNumber;
  }

  private RunServer.Answer await(CompletableFuture<String> reply) {
    try {
      return Messages.read(reply.get(), RunServer.Answer.class);
    } catch (JsonProcessingException e) {
      throw dismiss("its answer is garbled: " + e.getOriginalMessage());
    } catch (ExecutionException e) {
      throw (Task.Lost) Objects.requireNonNull(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new SimulationException("the experiment was interrupted");
    }
  }

  private Task.Lost dismiss(String reason) {
    link.dismiss(reason);
    return new Task.Lost(true);
  }

  /** An answer may be large, so the thread that waits for it reads it, and not the network's. */
  @Override
  public void received(String line) {
    int space = line.indexOf(' ');
    long number = Long.parseLong(line, 0, space, 10);
    String body = line.substring(space + 1);
    if (number == RunServer.OFFER) {
      listener.ready(this, Integer.parseInt(body));
      return;
    }
    synchronized (this) {
      CompletableFuture<String> reply = pending.remove(number);
      if (reply != null) {
        reply.complete(body);
      }
    }
  }

  @Override
  public void lost() {
    end(true);
  }

  @Override
  public void left() {
    end(false);
  }

  private void end(boolean unasked) {
    synchronized (this) {
      if (gone) {
        return;
      }
      gone = true;
      if (unasked) {
        LoggerFactory.getLogger(RemoteRunner.class)
            .warn(
                "Node {} was lost, with {} to do again", name(), Text.count(pending.size(), "run"));
      }
      pending.values().forEach(reply -> reply.completeExceptionally(new Task.Lost(unasked)));
      pending.clear();
    }
    listener.gone();
  }
}
