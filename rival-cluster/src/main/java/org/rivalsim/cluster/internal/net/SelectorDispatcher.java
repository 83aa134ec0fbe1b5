package org.rivalsim.cluster.internal.net;

import com.typesafe.config.Config;
import java.util.List;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import org.apache.pekko.dispatch.DispatcherPrerequisites;
import org.apache.pekko.dispatch.ExecutorServiceConfigurator;
import org.apache.pekko.dispatch.ExecutorServiceFactory;
import scala.concurrent.ExecutionContext;

/** Has the {@link NetworkThreads} wait for the sockets, in place of a thread of Pekko's. */
public final class SelectorDispatcher extends ExecutorServiceConfigurator {
  private final ExecutionContext network;

  public SelectorDispatcher(Config config, DispatcherPrerequisites prerequisites) {
    super(config, prerequisites);
    network = prerequisites.defaultExecutionContext().get();
  }

  @Override
  public ExecutorServiceFactory createExecutorServiceFactory(String id, ThreadFactory unused) {
    return Service::new;
  }

  /** It has no threads to end. */
  private final class Service extends AbstractExecutorService {
    @Override
    public void execute(Runnable task) {
      // The mailbox of the selector's actor comes here too, and never waits.
      network.execute(task instanceof ForkJoinTask ? task : new NetworkThreads.Selection(task));
    }

    @Override
    public void shutdown() {}

    @Override
    public List<Runnable> shutdownNow() {
      return List.of();
    }

    @Override
    public boolean isShutdown() {
      return false;
    }

    @Override
    public boolean isTerminated() {
      return false;
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) {
      return false;
    }
  }
}
