package org.rivalsim.cli.internal.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import org.rivalsim.SimulationException;
import org.rivalsim.cli.internal.experiment.RunServer;
import org.rivalsim.cli.internal.scenario.ModelCatalog;
import org.rivalsim.cluster.internal.StopSignals;
import org.rivalsim.cluster.internal.Worker;
import org.rivalsim.cluster.internal.net.Endpoint;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "node",
    description = "Join a run or an experiment as a worker, also one that is under way.")
public final class NodeCommand implements Callable<Integer> {
  @Option(
      names = "--seeds",
      required = true,
      split = ",",
      paramLabel = "HOST:PORT",
      description = "The coordinator's --listen address, or nodes that have joined it.")
  private List<String> seeds = new ArrayList<>();

  @Mixin private NetworkOptions network = new NetworkOptions();

  @Option(
      names = "--classpath",
      paramLabel = "PATH",
      description = "Jars and directories with your own models, if not where the run has them.")
  private List<String> classpath = new ArrayList<>();

  @Mixin private Console console = new Console();

  @Override
  public Integer call() {
    Endpoint self = network.endpoint();
    ClassLoader rival = Thread.currentThread().getContextClassLoader();
    var catalog = new ModelCatalog(classpath);
    var worker =
        new Worker(
            self,
            seeds.stream().map(self::at).toList(),
            catalog.loader(),
            RunServer.factory(rival, catalog.classpath()));
    var signalStatus = new AtomicInteger();
    var signals =
        new StopSignals(
            status -> {
              signalStatus.set(status);
              worker.leave();
            });
    boolean done = false;
    try (signals) {
      done = worker.serve(network.joinTimeout());
    } catch (SimulationException ended) {
      if (signalStatus.get() == 0) {
        throw ended;
      }
    }
    if (signalStatus.get() != 0) {
      console.err().println("This node has left the run.");
      return signalStatus.get();
    }
    String said = done ? "The run is done." : "This node is drained, and the run goes on.";
    console.answer(Map.of("done", done), out -> out.println(said));
    return ExitStatus.DONE;
  }
}
