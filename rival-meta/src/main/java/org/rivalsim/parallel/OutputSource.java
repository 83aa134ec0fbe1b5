package org.rivalsim.parallel;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.pekko.stream.OverflowStrategy;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.stream.javadsl.SourceQueueWithComplete;
import org.rivalsim.InputException;
import org.rivalsim.Output;
import org.rivalsim.Simulation;

/**
 * A run's committed output as a Pekko stream. This class alone needs {@code pekko-stream}, which
 * your application must depend on.
 *
 * <pre>{@code
 * CompletionStage<LiveRun> run =
 *     OutputSource.of(simulation, engine::start).to(Sink.foreach(System.out::println)).run(system);
 * }</pre>
 */
public final class OutputSource {
  /** Records are offered without waiting for each, which would cost two thread switches. */
  private static final int MOST_OFFERS = 256;

  private final SourceQueueWithComplete<Supplier<Output>> queue;
  private final Semaphore offers = new Semaphore(MOST_OFFERS);
  private final CompletableFuture<LiveRun> started = new CompletableFuture<>();
  private final CompletableFuture<Boolean> detached = new CompletableFuture<>();

  private OutputSource(SourceQueueWithComplete<Supplier<Output>> queue) {
    this.queue = queue;
  }

  /**
   * A source that starts a run each time it is materialized, and gives the run's handle.
   *
   * <p>A slow consumer slows the run, and with it the run's replies, so the stream itself must not
   * wait for one. The stream completes when the run ends, and fails after the last record if the
   * run fails. Cancelling the stream {@linkplain LiveRun#stop stops} the run.
   *
   * @param start such as {@link ParallelEngine#start}
   * @throws InputException if the simulation has an output sink already
   */
  @SuppressWarnings("exports") // Whoever calls this has the module, and no other program needs it.
  public static Source<Output, CompletionStage<LiveRun>> of(
      Simulation simulation, Function<Simulation, LiveRun> start) {
    if (simulation.output().isPresent()) {
      throw new InputException("The simulation has an output sink, whose place the stream takes");
    }
    // A failure is queued like a record: failing the queue would drop the records before it.
    return Source.<Supplier<Output>>queue(1, OverflowStrategy.backpressure(), MOST_OFFERS)
        .map(Supplier::get)
        .mapMaterializedValue(queue -> new OutputSource(queue).begin(simulation, start));
  }

  private CompletionStage<LiveRun> begin(
      Simulation simulation, Function<Simulation, LiveRun> start) {
    var unused =
        queue
            .watchCompletion()
            .whenComplete(
                (done, failure) -> {
                  detached.complete(true);
                  offers.release(MOST_OFFERS); // A system that terminates answers no waiting offer.
                });
    Simulation streamed = simulation.output(record -> offer(() -> record));
    Thread thread = new Thread(() -> follow(() -> start.apply(streamed)), "rival-stream");
    thread.setDaemon(true);
    thread.start();
    return started.minimalCompletionStage();
  }

  private void follow(Supplier<LiveRun> start) {
    LiveRun run;
    try {
      run = start.get();
    } catch (RuntimeException | Error refused) {
      started.completeExceptionally(refused);
      queue.fail(refused);
      return;
    }
    try (run) {
      // Whoever waits for the handle must not run on this thread, which watches for cancelling.
      var unused = started.completeAsync(() -> run);
      CompletableFuture.anyOf(run.result().toCompletableFuture(), detached)
          .exceptionally(failure -> failure)
          .join();
      run.ask(new Admin.Stop()); // Refused if the run has ended.
      run.await();
      queue.complete();
    } catch (RuntimeException | Error failure) {
      offer(
          () -> {
            throw failure;
          });
    }
  }

  /** Waits while the stream has no room. What comes after the stream's end is dropped. */
  private void offer(Supplier<Output> element) {
    if (!detached.isDone()) {
      offers.acquireUninterruptibly();
      // Left to itself, Scala's stage may start a thread for each answer.
      var unused =
          queue
              .offer(element)
              .whenCompleteAsync((answer, failure) -> offers.release(), Runnable::run);
    }
  }
}
