package org.rivalsim.cli.internal.scenario;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.Model;
import org.rivalsim.Simulation;
import org.rivalsim.cli.internal.input.Replay;
import org.rivalsim.cluster.internal.Checkpoint;
import org.rivalsim.cluster.internal.codec.AllowList;
import org.rivalsim.cluster.internal.codec.Codec;
import org.rivalsim.cluster.internal.codec.CodecException;
import org.rivalsim.internal.state.Since;

/**
 * What the command keeps in each checkpoint, so that {@code rival resume} needs no other flag.
 *
 * @param stopsAt where a replay stops, which is the only stop condition that the command sets
 */
public record CheckpointNote(
    NamedModel model,
    SyncSettings sync,
    List<String> allowedPackages,
    double every,
    @Nullable Path out,
    @Since(2) Simulation.@Nullable SeriesChoice series,
    @Since(3) @Nullable Double stopsAt) {
  private static final Codec CODEC =
      new Codec(new AllowList(CheckpointNote.class, List.of()), null);

  public static CheckpointNote of(Scenario scenario, ClusterSettings.Checkpoints checkpoints) {
    Path out = checkpoints.out() == null ? null : checkpoints.out().toAbsolutePath();
    return new CheckpointNote(
        NamedModel.of(scenario),
        scenario.sync(),
        scenario.nodes().allowedPackages(),
        checkpoints.every(),
        out,
        scenario.simulation().series().orElse(null),
        scenario.simulation().stopCondition().map(Simulation.StopCondition::every).orElse(null));
  }

  /** The simulation that was saved, but for its output. */
  public Simulation simulation(Checkpoint.Header header, Model recreated) {
    Simulation saved = header.terms().of(recreated, series);
    return stopsAt == null ? saved : Replay.stoppingAt(stopsAt, saved);
  }

  public static CheckpointNote in(Checkpoint.Header header, Path directory) {
    if (header.note().length == 0) {
      throw new InputException(
          "a program wrote the checkpoints in "
              + directory
              + ": resume them there, with ClusterEngine.resume");
    }
    try {
      return CODEC.decode(header.note(), CheckpointNote.class);
    } catch (CodecException unreadable) {
      throw new InputException(
          "the checkpoints in " + directory + " hold " + unreadable.getMessage());
    }
  }

  byte[] toBytes() {
    return CODEC.encode(this);
  }
}
