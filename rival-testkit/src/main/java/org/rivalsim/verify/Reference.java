package org.rivalsim.verify;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Engine;
import org.rivalsim.Event;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationException;
import org.rivalsim.internal.output.MessageText;
import org.rivalsim.internal.state.StableHash;

/**
 * The sequential run, kept as one hash for each block of events. When a block of another run
 * differs, the sequential run is repeated up to that block to find the event.
 */
final class Reference {
  static final int BLOCK = 16_384;

  private final Simulation simulation;
  private final List<Long> hashes = new ArrayList<>();
  private final Result result;

  Reference(Simulation simulation) {
    this.simulation = simulation;
    Pass pass = new Pass(Engine.sequential(), (index, block) -> hashes.add(hash(block)));
    result = pass.resultOrThrow();
  }

  String digest() {
    return result.digest();
  }

  long events() {
    return result.events().committed();
  }

  /** Runs the engine until it departs from the sequential run. */
  Optional<Finding> compare(Engine engine) {
    Pass pass =
        new Pass(
            engine, (index, block) -> index < hashes.size() && hashes.get(index) == hash(block));
    if (pass.rejected || pass.failure != null) {
      return Optional.of(locate(pass));
    }
    String digest = pass.resultOrThrow().digest();
    return digest.equals(digest())
        ? Optional.empty()
        : Optional.of(
            unplaced(
                "Every event is the same, but the digest is %s instead of %s. So a statistic differs, or what an object does in finish()."
                    .formatted(digest, digest())));
  }

  private Finding locate(Pass actual) {
    List<Event> expected =
        new Pass(Engine.sequential(), (index, block) -> index < actual.index).block;
    int at = 0;
    while (at < Math.min(expected.size(), actual.block.size())
        && hash(expected.get(at)) == hash(actual.block.get(at))) {
      at++;
    }
    Event wanted = at < expected.size() ? expected.get(at) : null;
    Event found = at < actual.block.size() ? actual.block.get(at) : null;
    if (found == null && actual.failure != null) {
      return unplaced("Only the run under test failed: " + actual.failure.getMessage());
    }
    Event first =
        wanted == null || (found != null && found.arrival() < wanted.arrival()) ? found : wanted;
    if (first == null) {
      return unplaced(
          "Two sequential runs differ, so the model reads something outside its state.");
    }
    String text =
        "Event %d is the first that differs.\n  sequential: %s\n  under test: %s"
            .formatted((long) actual.index * BLOCK + at + 1, describe(wanted), describe(found));
    if (describe(wanted).equals(describe(found))) {
      text += "\n  They read alike: what the object emitted differs, or a part that is not shown.";
    }
    return new Finding(Finding.Kind.DIFFERENCE, first.object(), first.arrival(), text);
  }

  private static Finding unplaced(String explanation) {
    return new Finding(Finding.Kind.DIFFERENCE, "", Double.NaN, explanation);
  }

  private static String describe(@Nullable Event event) {
    return event == null
        ? "no more events"
        : "at %s '%s' receives %s, sent by '%s' at %s"
            .formatted(
                event.arrival(),
                event.object(),
                MessageText.of(event.message()),
                event.sender(),
                event.sendTime());
  }

  private static long hash(Event event) {
    return StableHash.combine(StableHash.of(event.object()), event.digest());
  }

  private static long hash(List<Event> block) {
    long hash = block.size();
    for (Event event : block) {
      hash = StableHash.combine(hash, hash(event));
    }
    return hash;
  }

  /** A run that ends at the first block which fails a test, and keeps that block. */
  private final class Pass {
    private final BiPredicate<Integer, List<Event>> test;
    private final List<Event> block = new ArrayList<>();
    private int index;
    private boolean rejected;
    private @Nullable Result ended;
    private @Nullable SimulationException failure;

    Pass(Engine engine, BiPredicate<Integer, List<Event>> test) {
      this.test = test;
      try {
        ended = simulation.trace(this::add).run(engine);
        rejected = !test.test(index, block);
      } catch (SimulationException thrown) {
        failure = rejected ? null : thrown;
      }
    }

    private void add(Event event) {
      if (rejected) {
        return;
      }
      block.add(event);
      if (block.size() == BLOCK) {
        rejected = !test.test(index, block);
        if (rejected) {
          throw new SimulationException("The comparison is over.");
        }
        block.clear();
        index++;
      }
    }

    Result resultOrThrow() {
      if (ended == null) {
        throw failure != null ? failure : new IllegalStateException("the run was cut short");
      }
      return ended;
    }
  }
}
