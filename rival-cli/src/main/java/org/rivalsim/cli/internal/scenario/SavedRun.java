package org.rivalsim.cli.internal.scenario;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.Simulation;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.cluster.internal.Checkpoint;
import org.rivalsim.cluster.internal.Job;
import org.rivalsim.cluster.internal.store.CheckpointStore;
import org.rivalsim.spi.ModelProvider;
import org.rivalsim.spi.Parameters;

/**
 * The run in a directory of checkpoints, and the two ways to go on with it. This class sees to it
 * that the settings are the same; the engine then compares the code and the input files.
 */
public final class SavedRun {
  private static final int DIFFERENCES_SHOWN = 5;

  private final Path directory;
  private final Checkpoint.Header header;
  private final CheckpointNote note;

  /** Reads the newest good checkpoint, and refuses a directory that has none. */
  public SavedRun(Path directory) {
    this.directory = directory;
    // A live run deletes checkpoints, which would look like damage. Its lock names the true cause.
    CheckpointStore held =
        CheckpointStore.holdsAny(directory) ? new CheckpointStore(directory) : null;
    try (held) {
      header = Checkpoint.newestIn(directory);
    }
    note = CheckpointNote.in(header, directory);
  }

  /** Empty if the directory is missing, or no checkpoint in it was ever completed. */
  public static Optional<SavedRun> ifAnyIn(Path directory) {
    return CheckpointStore.holdsAny(directory)
        ? Optional.of(new SavedRun(directory))
        : Optional.empty();
  }

  public double warmup() {
    return header.terms().warmup();
  }

  /** Refuses an end to which the run cannot go on. */
  public void checkEnd(double until) {
    header.checkEnd(until, directory);
  }

  public CheckpointNote note() {
    return note;
  }

  /**
   * The scenario as it was saved.
   *
   * @param classpath where the user's classes are now; it comes before the stored entries
   */
  public Scenario restore(
      SyncSettings sync, ClusterSettings nodes, double every, List<Path> classpath) {
    NamedModel source = note.model();
    Parameters parameters = Parameters.restore(source.parameters());
    return new Scenario(
        source.name(),
        parameters,
        note.simulation(header, source.provider().recreate(parameters)),
        1,
        sync,
        resuming(nodes, every, note.out()),
        Stream.concat(classpath.stream(), source.classpath().stream().map(Path::of))
            .distinct()
            .toList(),
        source.inputs());
  }

  /** The scenario of a command line, set to go on from here. It is refused if it is another. */
  public Scenario continueAs(Scenario asked) {
    ClusterSettings.Checkpoints kept = Objects.requireNonNull(asked.nodes().checkpoints());
    Scenario resumed = asked.with(resuming(asked.nodes(), kept.every(), kept.out()));
    if (!note.model().name().equals(asked.model())) {
      throw anotherRun(List.of("the model was " + note.model().name() + ", not " + asked.model()));
    }
    ModelProvider provider = NamedModel.of(asked).provider();
    Parameters stored = Parameters.restore(note.model().parameters());
    Parameters filled = stored.withDefaults(provider.parameters());
    List<String> differences = differencesInSettings(asked.simulation(), kept.out());
    differences.addAll(ParameterDifferences.between(filled, asked.parameters()));
    if (differences.size() == 1 && asked.simulation().until() > header.terms().until()) {
      throw new InputException(
          "--resume: %s holds another run: %s. To take that run to the later end: rival resume %s --until %s"
              .formatted(
                  directory,
                  differences.get(0),
                  directory,
                  Text.exact(asked.simulation().until())));
    } else if (!differences.isEmpty()) {
      throw anotherRun(differences);
    }
    return filled.keys().equals(stored.keys()) ? resumed : asBegun(resumed, provider, stored);
  }

  /** The model has gained parameters since, so it must be made as its earlier version made it. */
  private Scenario asBegun(Scenario asked, ModelProvider provider, Parameters stored) {
    Simulation simulation = note.simulation(header, provider.recreate(stored));
    List<Path> before = normalized(stored.inputFiles());
    List<Path> now = normalized(asked.parameters().inputFiles());
    if (!before.equals(now)) {
      throw anotherRun(List.of("the input files were " + before + ", not " + now));
    }
    return new Scenario(
        asked.model(),
        stored,
        simulation,
        asked.replications(),
        asked.sync(),
        asked.nodes(),
        asked.classpath(),
        asked.inputs());
  }

  private static List<Path> normalized(List<Path> files) {
    return files.stream().map(file -> file.toAbsolutePath().normalize()).sorted().toList();
  }

  private List<String> differencesInSettings(Simulation asked, @Nullable Path out) {
    Job.Terms was = header.terms();
    var found = new ArrayList<String>();
    compare(found, "--until", Text.exact(was.until()), Text.exact(asked.until()));
    compare(found, "--seed", was.seed(), asked.seed());
    compare(found, "--warmup", Text.exact(was.warmup()), Text.exact(asked.warmup()));
    compare(found, "--ticks-per-unit", was.ticksPerUnit(), asked.ticksPerUnit());
    compare(found, "--series", describe(note.series()), describe(asked.series().orElse(null)));
    // The files may have moved, since their rows are checked.
    if ((note.out() == null) != (out == null)) {
      compare(found, "--out", orAbsent(note.out()), orAbsent(out));
    }
    return found;
  }

  private static void compare(List<String> found, String name, Object was, Object now) {
    if (!was.equals(now)) {
      found.add(name + " was " + was + ", not " + now);
    }
  }

  private static Object orAbsent(@Nullable Path path) {
    return path == null ? ParameterDifferences.ABSENT : path;
  }

  private static String describe(Simulation.@Nullable SeriesChoice series) {
    return series == null
        ? ParameterDifferences.ABSENT
        : Text.exact(series.every()) + (series.names().isEmpty() ? "" : " of " + series.names());
  }

  private InputException anotherRun(List<String> differences) {
    int shown = Math.min(differences.size(), DIFFERENCES_SHOWN);
    String more =
        shown < differences.size() ? "; and " + (differences.size() - shown) + " more" : "";
    return new InputException(
        "--resume: %s holds another run: %s%s. To start this one, choose another directory."
            .formatted(directory, String.join("; ", differences.subList(0, shown)), more));
  }

  private ClusterSettings resuming(ClusterSettings asked, double every, @Nullable Path out) {
    return asked
        .allowing(note.allowedPackages())
        .with(new ClusterSettings.Checkpoints(directory, every, true, out));
  }
}
