package org.rivalsim.cli.internal.admin;

import java.io.PrintWriter;
import java.util.Locale;
import org.rivalsim.cli.internal.output.Text;

/** Progress on standard error: one line redrawn on a terminal, a line now and then in a log. */
public final class ProgressLine implements AutoCloseable {
  /** The launcher sets this, since Java cannot ask whether standard error is a terminal. */
  public static final boolean ON_TERMINAL =
      Boolean.getBoolean("rival.terminal") && !"dumb".equals(System.getenv("TERM"));

  public static final String CLEAR = "\r\033[K";
  private static final double LOG_EVERY_SECONDS = 10;
  private static final int MAX_WIDTH = 79;

  private final PrintWriter err;
  private final boolean terminal;
  private double nextLogged;

  ProgressLine(PrintWriter err, boolean terminal) {
    this.err = err;
    this.terminal = terminal;
  }

  void show(RunStatus status) {
    show(describe(status), status.seconds());
  }

  synchronized void show(String line, double seconds) {
    if (terminal) {
      err.print(CLEAR + line.substring(0, Math.min(line.length(), MAX_WIDTH)));
    } else if (seconds >= nextLogged) {
      nextLogged = seconds + LOG_EVERY_SECONDS;
      err.println(line);
    }
    err.flush();
  }

  private static String describe(RunStatus status) {
    var line = new StringBuilder();
    if (Double.isFinite(status.until()) && status.until() > 0) {
      line.append((int) (100 * status.gvt() / status.until())).append("%  ");
    }
    line.append("time ").append(Text.of(status.gvt()));
    line.append("  ").append(Text.of(status.events().committed())).append(" events");
    if (status.events().rolledBack() > 0) {
      line.append("  ").append(Text.percent(RunStatus.waste(status.events()))).append(" undone");
    }
    if (status.secondsBehind() > 0) {
      line.append(String.format(Locale.ROOT, "  %.1f s behind", status.secondsBehind()));
    }
    if (!status.state().equals("running")) {
      line.append("  ").append(status.state());
    } else if (status.seconds() > 1 && !Double.isNaN(status.secondsLeft())) {
      line.append(timeLeft(status.secondsLeft()));
    }
    return line.toString();
  }

  static String timeLeft(double seconds) {
    long left = Math.round(seconds);
    return String.format(Locale.ROOT, "  %d:%02d left", left / 60, left % 60);
  }

  @Override
  public synchronized void close() {
    if (terminal) {
      err.print(CLEAR);
      err.flush();
    }
  }
}
