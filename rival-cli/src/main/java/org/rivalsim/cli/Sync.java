package org.rivalsim.cli;

import java.util.List;
import org.rivalsim.Tuning;
import org.rivalsim.spi.Parameters;

/**
 * How a run is synchronised. Nothing here changes its answer.
 *
 * @param tuning of objects in no group; it always names a protocol
 * @param hosting {@code actors} or {@code fused}
 * @param workers lanes on each node
 */
record Sync(Tuning tuning, String hosting, int workers, List<Group> groups, List<Retune> retunes) {
  private static final int MAX_WORKERS = 1024;

  record Group(String match, Tuning tuning) {}

  record Retune(double at, String match, Tuning tuning) {}

  /** Reads a scenario's synchronisation under the flags. If none is asked for, it is the usual. */
  static Sync read(Parameters scenario, Parameters flags, String usual) {
    Parameters sync =
        scenario.section("sync").allowOnly(TuningOptions.keysWith("hosting", "workers"));
    Tuning tuning = TuningOptions.read(sync, Engines.protocols());
    if (tuning.protocol().isEmpty() && flags.has("protocol")) {
      // The file's windows belong to no other protocol, so they stay.
      tuning =
          tuning.protocol(flags.choice("protocol", Engines.protocols().toArray(String[]::new)));
    }
    tuning = tuning.then(TuningOptions.read(flags, Engines.protocols()));
    if (tuning.protocol().isEmpty()) {
      boolean windows = tuning.risk().isPresent() || tuning.aggressiveness().isPresent();
      tuning = tuning.protocol(windows ? "uds" : usual);
    }
    Parameters hosting = flags.has("hosting") ? flags : sync.withDefault("hosting", "actors");
    String cores = Integer.toString(Runtime.getRuntime().availableProcessors());
    Parameters workers = flags.has("workers") ? flags : sync.withDefault("workers", cores);
    return new Sync(
        tuning,
        hosting.choice("hosting", "actors", "fused"),
        workers.integer("workers", 1, MAX_WORKERS),
        scenario.list("groups", (list, item) -> group(list.section(item))),
        scenario.list("retunes", (list, item) -> retune(list.section(item))));
  }

  private static Group group(Parameters group) {
    group.allowOnly(TuningOptions.keysWith("match"));
    return new Group(group.string("match"), TuningOptions.read(group, Engines.objectProtocols()));
  }

  private static Retune retune(Parameters retune) {
    retune.allowOnly(TuningOptions.keysWith("at", "match"));
    return new Retune(
        retune.nonNegative("at"),
        retune.withDefault("match", "*").string("match"),
        TuningOptions.read(retune, Engines.objectProtocols()));
  }

  String protocol() {
    return tuning.protocol().orElseThrow();
  }

  /** The same workers and hosting, with every object under one tuning throughout. */
  Sync uniform(Tuning everywhere) {
    return new Sync(everywhere, hosting, workers, List.of(), List.of());
  }

  @Override
  public String toString() {
    if (protocol().equals(Engines.SEQUENTIAL)) {
      return protocol();
    }
    String hosted = Engines.objectProtocols().contains(protocol()) ? ", " + hosting : "";
    return tuning + hosted + ", " + workers + (workers == 1 ? " worker" : " workers");
  }
}
