package org.rivalsim.examples.timeparallel;

import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "multiplexer", description = "An ATM multiplexer, by regeneration points.")
final class MultiplexerCommand implements Callable<Integer> {
  @Option(
      names = "--capacity",
      paramLabel = "C",
      description = "Cells that the output link carries in a cell time. Default: 10.")
  private int capacity = 10;

  @Option(names = "--buffers", paramLabel = "K", description = "Cells that can wait. Default: 200.")
  private int buffers = 200;

  @Option(
      names = "--tuples",
      paramLabel = "PAIRS",
      description = "Active sources and length of each period, as in '1,4 4,2'. Default: random.")
  private @Nullable String tuples;

  @Option(names = "--sources", paramLabel = "N", description = "Input links. Default: 20.")
  private int sources = 20;

  @Option(
      names = "--activity",
      paramLabel = "P",
      description = "The chance that a source is on in a period. Default: 0.4.")
  private double activity = 0.4;

  @Option(
      names = "--mean-length",
      paramLabel = "D",
      description = "Of a period, in cell times. Default: 20.")
  private double meanLength = 20;

  @Mixin private Runner runner = new Runner();

  @Override
  public Integer call() {
    return runner.run(new Multiplexer(capacity, buffers, periods()));
  }

  private Periods periods() {
    if (tuples == null) {
      return new RandomPeriods(runner.items(), sources, activity, meanLength, runner.seed());
    }
    runner.refuseBeside("--tuples", "--items", "--sources", "--activity", "--mean-length");
    return Periods.parse(tuples);
  }
}
