package org.rivalsim.cluster.internal;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rivalsim.cluster.ModelSource;
import org.rivalsim.cluster.internal.net.Endpoint;
import org.rivalsim.parallel.internal.placement.Settings;

/** What a cluster engine has been told. Only a fresh {@link #copy} is ever changed. */
public final class Setup {
  public static final int MAX_NODES = 1024;

  public final Settings settings;
  public int nodes = 1;

  /** Whether the workers host all objects. */
  public boolean dedicatedCoordinator;

  /** Where to wait for workers; null to start them on this machine. */
  public @Nullable Endpoint listen;

  public Duration joinTimeout = Duration.ofMinutes(5);
  public @Nullable ModelSource source;
  public final List<String> allowedPackages = new ArrayList<>();
  public @Nullable Path checkpoints;
  public double checkpointEvery;
  public boolean resumes;

  /** The most that the log of values may take, which a later end needs. */
  public long mostLogBytes = 4L << 30;

  /** With {@link #resumes}: a directory without checkpoints is no error, and the run starts. */
  public boolean mayStart;

  /** Whoever resumes has made sure that the model has the values with which it was saved. */
  public boolean valuesCompared;

  /** Whether the run resumes with the inputs that it had, whatever the simulation has. */
  public boolean inputsAsSaved;

  /** Whether resuming goes unmentioned in the log, as it is no news to the user. */
  public boolean quiet;

  /** Kept in each checkpoint, for whoever resumes it. */
  public byte[] note = {};

  /** What a user does to resume; null if that is a call to ClusterEngine.resume. */
  public @Nullable String resumeCommand;

  public Setup(Settings settings) {
    this.settings = settings;
  }

  public Setup copy() {
    Setup copy = new Setup(settings.copy());
    copy.nodes = nodes;
    copy.dedicatedCoordinator = dedicatedCoordinator;
    copy.listen = listen;
    copy.joinTimeout = joinTimeout;
    copy.source = source;
    copy.allowedPackages.addAll(allowedPackages);
    copy.checkpoints = checkpoints;
    copy.checkpointEvery = checkpointEvery;
    copy.resumes = resumes;
    copy.mostLogBytes = mostLogBytes;
    copy.mayStart = mayStart;
    copy.valuesCompared = valuesCompared;
    copy.inputsAsSaved = inputsAsSaved;
    copy.quiet = quiet;
    copy.note = note;
    copy.resumeCommand = resumeCommand;
    return copy;
  }

  String adviceToResume() {
    return resumeCommand != null
        ? "To go on: " + resumeCommand
        : "ClusterEngine.resume goes on from the checkpoints in " + checkpoints;
  }
}
