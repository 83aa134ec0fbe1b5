package org.rivalsim.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import org.rivalsim.cluster.internal.Worker;
import org.rivalsim.cluster.internal.net.Endpoint;
import org.rivalsim.parallel.ParallelEngine;

/** Worker nodes on threads of the test's JVM, which start much sooner than JVMs of their own. */
final class Workers implements AutoCloseable {
  static final Duration PATIENCE = Duration.ofSeconds(60);

  /** One worker, and whether it has seen the run finish. */
  record Started(Worker worker, CompletableFuture<Boolean> end) {}

  final String seed;
  private final List<Thread> threads = new ArrayList<>();

  Workers() throws IOException {
    seed = Ports.freeAddress();
  }

  /** An engine that waits for one of these workers. */
  ClusterEngine coordinator(ParallelEngine engine) {
    return ClusterEngine.of(engine).nodes(2).listen(Network.at(seed), PATIENCE);
  }

  Started start() {
    return start(PATIENCE);
  }

  Started start(Duration patience) {
    Endpoint self = Endpoint.LOOPBACK;
    Worker worker = new Worker(self, List.of(self.at(seed)), Workers.class.getClassLoader());
    Executor own =
        task -> {
          threads.add(new Thread(task));
          threads.get(threads.size() - 1).start();
        };
    return new Started(worker, CompletableFuture.supplyAsync(() -> worker.serve(patience), own));
  }

  /** Waits for something that the nodes do by themselves. */
  static void awaitThat(BooleanSupplier condition) throws InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.getAsBoolean()) {
      assertThat(deadline - System.nanoTime()).as("time left to wait").isPositive();
      Thread.sleep(20);
    }
  }

  /** Ends the workers, which hand nothing over. */
  void loseAll() {
    threads.forEach(Thread::interrupt);
  }

  @Override
  public void close() {
    loseAll();
  }
}
