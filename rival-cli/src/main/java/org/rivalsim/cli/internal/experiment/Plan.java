package org.rivalsim.cli.internal.experiment;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Engine;
import org.rivalsim.InputException;
import org.rivalsim.Simulation;
import org.rivalsim.cli.internal.scenario.ClusterSettings;
import org.rivalsim.cli.internal.scenario.Engines;
import org.rivalsim.cli.internal.scenario.NamedModel;
import org.rivalsim.cli.internal.scenario.RunListener;
import org.rivalsim.cli.internal.scenario.Scenario;
import org.rivalsim.cli.internal.scenario.SyncSettings;
import org.rivalsim.cluster.internal.Fingerprint;
import org.rivalsim.cluster.internal.Job;
import org.rivalsim.cluster.internal.Worker;
import org.rivalsim.cluster.internal.codec.AllowList;
import org.rivalsim.cluster.internal.codec.Codec;
import org.rivalsim.internal.branch.Branches;
import org.rivalsim.internal.experiment.Task;
import org.rivalsim.internal.platform.Prerequisites;
import org.rivalsim.parallel.ParallelEngine;
import org.rivalsim.spi.ModelProvider;
import org.rivalsim.spi.Parameters;

/**
 * What another JVM needs to make an experiment's runs. Scenario files have been read, so a worker
 * needs only the model's classes and input files.
 *
 * @param scenarios if the experiment branches, the last is the base
 * @param model checksums of those classes and files
 * @param ownCores whether the worker has a machine to itself, and does not share the coordinator's
 */
record Plan(List<Entry> scenarios, double branchTime, Fingerprint model, boolean ownCores) {
  static final double NO_BRANCH = 0;

  private static final Codec CODEC = new Codec(new AllowList(Plan.class, List.of()), null);
  private static final ClusterSettings ALONE =
      new ClusterSettings(1, false, null, Duration.ZERO, "links", List.of(), null);

  /** One scenario. */
  record Entry(
      NamedModel model,
      Job.Terms terms,
      Simulation.@Nullable SeriesChoice series,
      SyncSettings sync) {}

  /** Another build of Rival can read this much, and say that it differs. */
  record Offer(Fingerprint rival, String plan) {}

  static Fingerprint rivalCode() {
    return Fingerprint.of(
        List.of(Simulation.class, ParallelEngine.class, Worker.class, Plan.class), List.of());
  }

  /** The first line for each worker. */
  static String offer(List<Scenario> scenarios, double branchTime) {
    Prerequisites.requireModule("An experiment cannot be spread over nodes");
    var plan =
        new Plan(
            scenarios.stream().map(Plan::entry).toList(),
            branchTime,
            fingerprint(scenarios),
            scenarios.get(0).nodes().listen() != null);
    return Messages.write(
        new Offer(rivalCode(), Base64.getEncoder().encodeToString(CODEC.encode(plan))));
  }

  /** Refuses an offer from another build of Rival. */
  static Plan in(Offer offer, Fingerprint ownRival) {
    refuse("its Rival differs in ", ownRival.differenceFrom(offer.rival));
    return CODEC.decode(Base64.getDecoder().decode(offer.plan), Plan.class);
  }

  /**
   * Makes the scenarios on a worker, and refuses if their classes or files differ there. The loader
   * of those classes becomes this thread's context class loader.
   *
   * @param ownClasspath the worker's, which comes before what it has of the coordinator's
   */
  List<Scenario> open(List<Path> ownClasspath) {
    NamedModel first = scenarios.get(0).model;
    List<Path> classpath =
        Stream.concat(ownClasspath.stream(), first.classpath().stream().map(Path::of))
            .filter(Files::exists)
            .distinct()
            .toList();
    List<String> entries = classpath.stream().map(Path::toString).toList();
    ModelProvider provider =
        new NamedModel(first.name(), first.parameters(), entries, first.files()).provider();
    List<Scenario> made = scenarios.stream().map(one -> make(one, provider, classpath)).toList();
    refuse("it differs in ", model.differenceOnNode(fingerprint(made)));
    return made;
  }

  /** Runs tasks in this JVM, for any number of threads. */
  static Task.Runner runner(List<Scenario> scenarios, double branchTime) {
    if (branchTime != NO_BRANCH) {
      List<Simulation> all = scenarios.stream().map(Scenario::simulation).toList();
      int base = all.size() - 1;
      return new Branches(
          all.get(base),
          all.subList(0, base),
          branchTime,
          Engines.forBranches(scenarios.get(0).sync()));
    }
    List<Engine> engines =
        scenarios.stream()
            .map(one -> Engines.choose(one.with(one.nodes().alone()), RunListener.NONE))
            .toList();
    return task ->
        task.run(scenarios.get(task.scenario()).simulation(), engines.get(task.scenario()));
  }

  /** How many runs one JVM makes at a time. A parallel engine uses every worker already. */
  static int runsAtOnce(List<Scenario> scenarios) {
    SyncSettings sync = scenarios.get(0).sync();
    return sync.protocol().equals(Engines.SEQUENTIAL) ? sync.workers() : 1;
  }

  private static Entry entry(Scenario scenario) {
    Simulation run = scenario.simulation();
    return new Entry(
        NamedModel.of(scenario), Job.Terms.of(run), run.series().orElse(null), scenario.sync());
  }

  private Scenario make(Entry entry, ModelProvider provider, List<Path> classpath) {
    Parameters parameters = Parameters.restore(entry.model.parameters());
    Simulation simulation = entry.terms.of(provider.create(parameters), entry.series);
    SyncSettings sync = entry.sync;
    if (ownCores && sync.mayUseFewerWorkers()) {
      int cores = Runtime.getRuntime().availableProcessors();
      sync =
          new SyncSettings(
              sync.tuning(),
              sync.hosting(),
              cores,
              sync.regions(),
              sync.groups(),
              sync.retunes(),
              true);
    }
    return new Scenario(
        entry.model.name(),
        parameters,
        simulation,
        1,
        sync,
        ALONE,
        classpath,
        parameters.inputFiles());
  }

  private static Fingerprint fingerprint(List<Scenario> scenarios) {
    // Of two classes with one name, a loader takes the first and a fingerprint the last.
    var classpath = new ArrayList<>(scenarios.get(0).classpath());
    Collections.reverse(classpath);
    return Fingerprint.of(
        scenarios.stream()
            .<Class<?>>map(one -> one.simulation().model().getClass())
            .distinct()
            .toList(),
        classpath,
        scenarios.stream()
            .flatMap(one -> one.parameters().inputFiles().stream())
            .map(file -> file.toAbsolutePath().normalize())
            .distinct()
            .toList());
  }

  private static void refuse(String start, Optional<String> difference) {
    if (difference.isPresent()) {
      throw new InputException(start + difference.get());
    }
  }
}
