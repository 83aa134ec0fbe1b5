package org.rivalsim.cluster.internal.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class NetworkThreadsTest {
  private final CompletableFuture<Throwable> fatal = new CompletableFuture<>();
  private final NetworkThreads threads = new NetworkThreads(fatal::complete);

  @Test
  void aCarrierRunsWhatItsTaskHandsOn() {
    List<Thread> ran = new ArrayList<>();
    threads.carry(
        () -> threads.execute(() -> threads.execute(() -> ran.add(Thread.currentThread()))));
    assertThat(ran).containsExactly(Thread.currentThread());
  }

  @Test
  void aTaskThatWaitsForTheOneItHandedOnIsNotStuck() {
    CompletableFuture<String> inner = new CompletableFuture<>();
    CompletableFuture<String> outer = new CompletableFuture<>();
    threads.execute(
        () -> {
          threads.execute(() -> inner.complete("done"));
          outer.complete(inner.join());
        });
    assertThat(outer.join()).isEqualTo("done");
  }

  @Test
  void theSocketsAreReadAgainWhenTheLanesStopPolling() {
    CompletableFuture<Boolean> interrupted = new CompletableFuture<>();
    threads.execute(() -> {});
    threads.poll();
    threads.execute(
        new NetworkThreads.Selection(
            () -> interrupted.complete(Thread.currentThread().isInterrupted())));
    assertThat(interrupted.join()).as("a network thread may wait in the selector").isFalse();
  }

  @Test
  void aFatalErrorOnALaneIsReportedAndSparesTheLane() {
    Error error = new OutOfMemoryError();
    threads.carry(
        () ->
            threads.execute(
                () -> {
                  throw error;
                }));
    assertThat(fatal).isCompletedWithValue(error);
  }
}
