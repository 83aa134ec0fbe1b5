package org.rivalsim.cluster.internal;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Event;
import org.rivalsim.Output;
import org.rivalsim.Simulation;
import org.rivalsim.cluster.ResumableOutput;
import org.rivalsim.internal.output.ActivitySink;

/**
 * The user's output and trace, across recoveries. A replay gives the same records in the same
 * order, so after going back to a checkpoint it is enough to drop as many as were already passed
 * on. One thread uses it at a time.
 */
final class Sinks {
  /** How many records had been passed on, and where a {@link ResumableOutput} then stood. */
  record Position(long records, @Nullable String output) {}

  private final Simulation simulation;
  private long seen;
  private long passedOn;
  private DoubleConsumer beforeRelease = time -> {};

  Sinks(Simulation simulation) {
    this.simulation = simulation;
  }

  /** Sets who hears the time of each record before a sink gets the record. */
  void beforeRelease(DoubleConsumer listener) {
    beforeRelease = listener;
  }

  /** The simulation, writing through this. */
  Simulation guarded() {
    Simulation guarded = simulation;
    if (simulation.output().isPresent()) {
      guarded = guarded.output(once(simulation.output().get(), Output::time));
    }
    return simulation.trace().isPresent()
        ? guarded.trace(
            ActivitySink.of(
                ActivitySink.globsOf(simulation), once(simulation.trace().get(), Event::arrival)))
        : guarded;
  }

  /** Empty while a replay is behind what was passed on, when the sink has no position for it. */
  Optional<Position> position() {
    if (seen < passedOn) {
      return Optional.empty();
    }
    return Optional.of(new Position(seen, resumable().map(ResumableOutput::position).orElse(null)));
  }

  /** The run goes back to a checkpoint, and the sinks stay where they are. */
  void replayFrom(long records) {
    seen = records;
  }

  /** The run starts from an earlier process's checkpoint. */
  void resumeAt(Position position) {
    seen = position.records;
    passedOn = seen;
    if (position.output != null) {
      resumable().ifPresent(sink -> sink.rewind(Objects.requireNonNull(position.output)));
    }
  }

  private Optional<ResumableOutput> resumable() {
    return simulation
        .output()
        .filter(ResumableOutput.class::isInstance)
        .map(ResumableOutput.class::cast);
  }

  private <T> Consumer<T> once(Consumer<T> sink, ToDoubleFunction<T> time) {
    return record -> {
      if (++seen > passedOn) {
        passedOn = seen;
        beforeRelease.accept(time.applyAsDouble(record));
        sink.accept(record);
      }
    };
  }
}
