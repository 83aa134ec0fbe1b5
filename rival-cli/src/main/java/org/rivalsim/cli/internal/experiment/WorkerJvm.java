package org.rivalsim.cli.internal.experiment;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.rivalsim.InputException;
import org.rivalsim.cluster.internal.ExperimentRoster;
import org.rivalsim.cluster.internal.ExperimentService;
import org.rivalsim.cluster.internal.net.ChildJvms;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A further JVM on this machine that makes an experiment's runs. It reads its standard input and
 * answers on its standard output, so no port is opened.
 */
public final class WorkerJvm implements ExperimentRoster.Link {
  private static final Logger LOG = LoggerFactory.getLogger(WorkerJvm.class);

  /** Sets answers apart from what the JVM itself may print. */
  private static final String ANSWER = "rival-answer ";

  private final CompletableFuture<ExperimentRoster.Member> member = new CompletableFuture<>();
  private final Process process;
  private final PrintStream requests;

  /** Writing to a pipe blocks until the JVM has started. The one thread ends when it is idle. */
  private final Executor writer =
      new ThreadPoolExecutor(0, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>());

  private WorkerJvm(ChildJvms children) {
    process = children.start(WorkerJvm.class, List.of(), List.of(), this::receive);
    requests = new PrintStream(process.getOutputStream(), true, US_ASCII);
  }

  static void start(
      ChildJvms children, Function<ExperimentRoster.Link, ExperimentRoster.Member> arrivals) {
    var jvm = new WorkerJvm(children);
    jvm.member.complete(arrivals.apply(jvm));
    var unused = jvm.process.onExit().thenRun(jvm.member.join()::lost);
  }

  /** Answers until the parent has gone. */
  public static void main(String[] args) {
    PrintStream answers = System.out;
    System.setOut(System.err);
    ExperimentService service =
        RunServer.factory(WorkerJvm.class.getClassLoader(), List.of())
            .open(line -> answers.println(ANSWER + line));
    try {
      new BufferedReader(new InputStreamReader(System.in, US_ASCII))
          .lines()
          .forEach(service::received);
    } catch (RuntimeException | Error e) {
      LOG.error(
          "A worker of the experiment ends, since {}",
          e instanceof InputException ? e.getMessage() : e.toString());
    } finally {
      Runtime.getRuntime().halt(1);
    }
  }

  private void receive(String line) {
    int start = line.indexOf(ANSWER);
    if (start != 0) {
      LOG.info("A worker printed: {}", start < 0 ? line : line.substring(0, start));
    }
    try {
      if (start >= 0) {
        member.join().received(line.substring(start + ANSWER.length()));
      }
    } catch (RuntimeException garbled) {
      dismiss("its answer is garbled: " + garbled.getMessage());
    }
  }

  @Override
  public String name() {
    return "process " + process.pid();
  }

  @Override
  public void send(String line) {
    writer.execute(() -> requests.println(line));
  }

  @Override
  public void dismiss(String reason) {
    LOG.warn("Node {} is dismissed, since {}", name(), reason);
    member.join().left();
    process.destroyForcibly();
  }
}
