package org.rivalsim.cli.internal.command;

import java.io.PrintWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.cli.internal.scenario.RunListener;
import org.rivalsim.cluster.internal.StopSignals;
import org.rivalsim.parallel.Admin;
import org.rivalsim.parallel.LiveRun;
import org.rivalsim.parallel.SuspendedException;
import org.rivalsim.parallel.internal.hosting.LocalRun;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes Ctrl-C and SIGTERM end a run at a new checkpoint, and says how to go on from there. */
final class SuspendOnSignal implements RunListener, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SuspendOnSignal.class);

  private final String toGoOn;
  private final PrintWriter err;
  private final StopSignals signals;
  private volatile @Nullable LiveRun run;
  private volatile int status = ExitStatus.FAILED;

  SuspendOnSignal(List<String> commandToGoOn, PrintWriter err) {
    toGoOn = Text.command(commandToGoOn);
    this.err = err;
    signals = new StopSignals(this::signalled);
  }

  @Override
  public void started(LiveRun live) {
    run = live;
  }

  private void signalled(int signalStatus) {
    status = signalStatus;
    LiveRun live = run;
    if (live == null) {
      System.exit(advise("Stopped while starting, with nothing new to save"));
      return;
    }
    LOG.info("Saving a checkpoint. A second signal ends the run at once.");
    Admin.Reply reply = live.ask(new Admin.Suspend());
    // A run that has just ended is left to write its results.
    if (reply instanceof Admin.Refused refused && !reply.equals(LocalRun.ENDED)) {
      System.exit(advise("Stopped, but " + refused.reason() + ". Any earlier ones stand"));
    }
  }

  /** Returns the exit status. */
  int suspended(SuspendedException end) {
    return advise("Saved a checkpoint at time " + Text.exact(end.time()));
  }

  private int advise(String outcome) {
    err.println(outcome + ". To go on: " + toGoOn);
    err.flush();
    return status;
  }

  @Override
  public void close() {
    signals.close();
  }
}
