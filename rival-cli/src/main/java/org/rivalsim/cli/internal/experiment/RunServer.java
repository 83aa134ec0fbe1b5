package org.rivalsim.cli.internal.experiment;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.SimulationException;
import org.rivalsim.cli.internal.scenario.Scenario;
import org.rivalsim.cluster.internal.ExperimentService;
import org.rivalsim.cluster.internal.Fingerprint;
import org.rivalsim.internal.experiment.Observation;
import org.rivalsim.internal.experiment.Task;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes an experiment's runs in a worker, for a {@link RemoteRunner}. The first line is the {@link
 * Plan}'s offer, and each later one a {@link Request}. A reply is a request's number, a space and
 * an {@link Answer}. The reply to the offer has the number 0, and how many runs fit at a time.
 */
public final class RunServer implements ExperimentService {
  static final long OFFER = 0;
  private static final Logger LOG = LoggerFactory.getLogger(RunServer.class);

  record Request(long number, Task task) {}

  enum Outcome {
    DONE,
    FAILED,
    BAD_INPUT,
    OUT_OF_MEMORY
  }

  /** Either the observation, or the failure's message. */
  record Answer(Outcome outcome, @Nullable Observation observation, String failure) {}

  private final Fingerprint rivalCode;
  private final ClassLoader rival;
  private final List<Path> classpath;
  private final Consumer<String> replies;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private ClassLoader models;
  private Task.@Nullable Runner runner;

  private RunServer(
      Fingerprint rivalCode, ClassLoader rival, List<Path> classpath, Consumer<String> replies) {
    this.rivalCode = rivalCode;
    this.rival = rival;
    this.classpath = classpath;
    this.replies = replies;
    models = rival;
  }

  /**
   * A node may wait for an experiment while its jars are replaced, and checksums must be of the
   * code that runs. So Rival's are taken now, and each experiment loads the user's classes anew.
   *
   * @param rival the loader of Rival, without the classes of {@code classpath}
   */
  public static Factory factory(ClassLoader rival, List<Path> classpath) {
    Fingerprint rivalCode = Plan.rivalCode();
    return replies -> new RunServer(rivalCode, rival, classpath, replies);
  }

  @Override
  public void received(String line) {
    Task.Runner own = runner;
    try {
      if (own == null) {
        open(Plan.in(Messages.read(line, Plan.Offer.class), rivalCode));
      } else {
        Request request = Messages.read(line, Request.class);
        threads.execute(() -> reply(request, own));
      }
    } catch (JsonProcessingException e) {
      throw new InputException(
          "its Rival cannot read the experiment: " + e.getOriginalMessage(), e);
    }
  }

  /** The threads of the runs inherit the class loader from this one. */
  private void open(Plan plan) {
    Thread.currentThread().setContextClassLoader(rival);
    try {
      List<Scenario> scenarios = plan.open(classpath);
      runner = Plan.runner(scenarios, plan.branchTime());
      replies.accept(OFFER + " " + Plan.runsAtOnce(scenarios));
    } finally {
      models = Thread.currentThread().getContextClassLoader();
    }
  }

  /** Always replies, since the coordinator waits for as long as this JVM lives. */
  private void reply(Request request, Task.Runner own) {
    try {
      reply(request, new Answer(Outcome.DONE, Messages.plain(own.run(request.task)), ""));
    } catch (RuntimeException | Error e) {
      if (!threads.isShutdown()) {
        reply(request, failure(e));
      }
    }
  }

  private void reply(Request request, Answer answer) {
    replies.accept(request.number + " " + Messages.write(answer));
  }

  private static Answer failure(Throwable e) {
    if (e instanceof OutOfMemoryError || e.getCause() instanceof OutOfMemoryError) {
      return new Answer(Outcome.OUT_OF_MEMORY, null, "");
    } else if (e instanceof InputException || e instanceof SimulationException) {
      Outcome outcome = e instanceof InputException ? Outcome.BAD_INPUT : Outcome.FAILED;
      return new Answer(outcome, null, String.valueOf(e.getMessage()));
    }
    LOG.error("A run failed", e);
    return new Answer(Outcome.FAILED, null, e.toString());
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // Loaders have no other equality.
  public void close() {
    threads.shutdownNow();
    if (models != rival && models instanceof URLClassLoader jars) {
      try {
        jars.close(); // Else the JDK would serve the next experiment from the jars that are open.
      } catch (IOException e) {
        LOG.debug("A jar stays open", e);
      }
    }
  }
}
