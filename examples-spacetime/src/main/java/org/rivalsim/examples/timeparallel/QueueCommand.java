package org.rivalsim.examples.timeparallel;

import java.util.concurrent.Callable;
import org.rivalsim.InputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "gg1",
    description = "A G/G/1 queue, by parallel prefix in (max, +).",
    footer = "%nDIST is one of " + Durations.FORMS + ".")
final class QueueCommand implements Callable<Integer> {
  @Option(
      names = "--arrivals",
      paramLabel = "DIST",
      description = "The time between arrivals. Default: exponential:1.")
  private String arrivals = "exponential:1";

  @Option(
      names = "--service",
      paramLabel = "DIST",
      description = "The service time. Default: exponential:0.8.")
  private String service = "exponential:0.8";

  @Mixin private Runner runner = new Runner();

  @Override
  public Integer call() {
    Durations gaps = Durations.parse("--arrivals", arrivals);
    Durations services = Durations.parse("--service", service);
    try {
      return runner.run(new SingleServerQueue(gaps, services, runner.items(), runner.seed()));
    } catch (ArithmeticException e) {
      throw new InputException(
          "The last job would leave after the limit of 9.2e9 time units."
              + " Lower --items, or give --arrivals and --service in a larger unit.",
          e);
    }
  }
}
