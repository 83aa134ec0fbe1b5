package org.rivalsim.parallel.internal.placement;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.Simulation;
import org.rivalsim.Tuning;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.stats.Glob;
import org.rivalsim.parallel.Hosting;
import org.rivalsim.parallel.Placement;
import org.rivalsim.parallel.Selector;
import org.rivalsim.parallel.internal.protocol.Protocols;

/** A built model with its placement and tunings. Immutable, and the same on every node. */
public final class RunPlan {
  /** The name of the group of objects that no declared group matches. */
  public static final String REST = "*";

  private static final long DEFAULT_LANE_BUDGET = 16 << 20;
  private static final int HEAP_SHARE = 16;
  private static final int HEAP_SHARE_ON_NODES = 64;
  private static final int OBJECTS_PER_LANE = 256;

  private final Blueprint run;
  private final Settings settings;
  private final int lanes;
  private final int firstLane;
  private final Protocols protocols;
  private final Topology topology;
  private final LaneTable table;

  /** The objects on all lanes. */
  private final LaneTable spread;

  private final List<String> groupNames = new ArrayList<>();
  private final List<Tuning> groupTunings = new ArrayList<>();
  private final Zones zones;
  private @Nullable LaneLinks latestLinks;

  /** Builds the model and checks the settings against it. */
  public RunPlan(Simulation simulation, Settings settings, int lanes) {
    this(new Blueprint(simulation), settings, lanes);
  }

  /** Checks the settings against a model that is built already. */
  public RunPlan(Blueprint run, Settings settings, int lanes) {
    this(run, settings, lanes, 0, null, null);
  }

  /**
   * Takes over what has been decided elsewhere, or earlier in the run.
   *
   * @param firstLane those before it are to stay empty
   * @param placed null to place the objects as the settings say
   * @param clusters null for those of the settings
   */
  public RunPlan(
      Blueprint run,
      Settings settings,
      int lanes,
      int firstLane,
      @Nullable LaneTable placed,
      @Nullable Zones clusters) {
    this.firstLane = firstLane;
    this.run = run;
    this.settings = settings;
    this.lanes = lanes;
    protocols = new Protocols(settings.protocols, run.ticks(), run.lookahead());
    protocols.check(settings.sync);
    settings.retunes.forEach(retune -> protocols.check(retune.change()));
    Tuning base = protocols.apply(Tuning.adaptive(), settings.sync);
    groupNames.add(REST);
    groupTunings.add(base);
    for (Settings.Group group : settings.groups) {
      protocols.check(group.change());
      groupNames.add(group.glob());
      groupTunings.add(protocols.apply(base, group.change()));
    }
    topology = new Topology(run);
    spread =
        placed != null
            ? placed
            : LaneTable.of(
                settings.placement == null
                    ? topology.defaultLanes(lanes)
                    : place(settings.placement));
    zones =
        clusters != null
            ? clusters
            : Zones.of(run, index -> cluster(index, tuning(group(run.address(index)))));
    // Moving many objects takes long, so a model that has them starts on lanes enough.
    int atStart = run.lookahead() > 0 ? Math.max(1, run.size() / OBJECTS_PER_LANE) : 1;
    table =
        choosesLanes() && atStart < lanes ? LaneTable.of(topology.defaultLanes(atStart)) : spread;
  }

  public Blueprint run() {
    return run;
  }

  public Settings settings() {
    return settings;
  }

  public Protocols protocols() {
    return protocols;
  }

  public Topology topology() {
    return topology;
  }

  /** The number of lanes on all nodes. */
  public int lanes() {
    return lanes;
  }

  /** The lanes before this one belong to a coordinator that hosts no objects. */
  public int firstLane() {
    return firstLane;
  }

  public boolean spansNodes() {
    return lanes > settings.workers;
  }

  /** Whether the engine is free to move objects between lanes. */
  public boolean balances() {
    return settings.hosting == Hosting.AUTO
        && settings.placement == null
        && lanes - firstLane > 1
        && zones.size() == 1;
  }

  /** Whether it is also free to leave lanes unused. Naming a protocol asks for a parallel run. */
  public boolean choosesLanes() {
    return balances()
        && !spansNodes()
        && !settings.workersNamed
        && settings.retunes.isEmpty()
        && groupTunings.stream().allMatch(Tuning.adaptive()::equals);
  }

  /** Where the objects start. */
  public LaneTable table() {
    return table;
  }

  /** The model's own placement on all lanes. */
  public LaneTable spread() {
    return spread;
  }

  /** Every lane asks this of a new table, and the first to ask works it out. */
  public synchronized LaneLinks links(LaneTable of) {
    if (latestLinks == null || latestLinks.table() != of) {
      latestLinks = new LaneLinks(run, of);
    }
    return latestLinks;
  }

  /** The zones with which the run starts. */
  public Zones zones() {
    return zones;
  }

  public List<String> groupNames() {
    return groupNames;
  }

  /** The last group that matches; 0 if none does. */
  public int group(Address<?> object) {
    int group = groupNames.size() - 1;
    while (group > 0 && !Glob.matches(groupNames.get(group), object.name())) {
      group--;
    }
    return group;
  }

  /** The tuning with which a group starts. */
  public Tuning tuning(int group) {
    return groupTunings.get(group);
  }

  /** The bytes that one lane may spend ahead of GVT. */
  public long laneBudget() {
    return settings.memoryBudget > 0
        ? settings.memoryBudget / settings.workers
        : Math.min(DEFAULT_LANE_BUDGET, shareOfHeap());
  }

  /**
   * The bytes that the latest snapshots of one lane's objects may take. They outlast GVT, and would
   * double the state, for which a model that needs several nodes has no room.
   */
  public long snapshotBudget() {
    return spansNodes() ? Math.max(shareOfHeap(), laneBudget()) : Long.MAX_VALUE;
  }

  private long shareOfHeap() {
    int share = spansNodes() ? HEAP_SHARE_ON_NODES : HEAP_SHARE;
    return Runtime.getRuntime().maxMemory() / share / settings.workers;
  }

  public boolean selects(Selector selector, Address<?> object, Zones current) {
    String text = selector.text();
    return switch (selector.kind()) {
      case OBJECT -> text.equals(object.name());
      case GLOB -> Glob.matches(text, object.name());
      case GROUP -> text.equals(groupNames.get(group(object)));
      case CLUSTER -> text.equals(current.cluster(current.of(object)).orElse(null));
    };
  }

  /** The zones after a retune, which creates, joins or terminates clusters by naming a protocol. */
  public Zones zonesAfter(Selector selector, Tuning given, Zones current) {
    Tuning change = Protocols.implied(given);
    if (change.protocol().isEmpty()) {
      return current;
    }
    Zones changed =
        Zones.of(
            run,
            index -> {
              Address<?> object = run.address(index);
              Optional<String> before = current.cluster(current.of(object));
              if (!selects(selector, object, current)) {
                return before;
              }
              return cluster(index, change)
                  .map(named -> change.cluster().or(() -> before).orElse(named));
            });
    return changed.isSameAs(current) ? current : changed;
  }

  private Optional<String> cluster(int index, Tuning tuning) {
    return Protocols.LTW.equals(tuning.protocol().orElse(null))
        ? tuning.cluster().or(() -> Optional.of("lane-" + spread.laneOfUnit(index)))
        : Optional.empty();
  }

  private int[] place(Placement placement) {
    int[] chosen = new int[run.size()];
    for (int index = 0; index < chosen.length; index++) {
      String name = run.address(index).name();
      chosen[index] = placement.lane(name, index, chosen.length, lanes);
      if (chosen[index] < 0 || chosen[index] >= lanes) {
        throw new InputException(
            "the placement puts '%s' on lane %d, but the lanes are 0 to %d"
                .formatted(name, chosen[index], lanes - 1));
      }
    }
    return chosen;
  }
}
