package org.rivalsim.cli.internal.timeline;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.List;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.internal.output.Activity;
import org.rivalsim.internal.stats.Glob;

/** Prints a line for each request of the chosen objects, and each step of the chosen processes. */
final class TracePrinter implements Step.Reader {
  private final List<String> globs;
  private final PrintWriter out;
  private volatile boolean matched;

  TracePrinter(List<String> globs, PrintWriter out) {
    this.globs = globs;
    this.out = out;
  }

  @Override
  public List<String> globs() {
    return globs;
  }

  @Override
  public void read(Step step) {
    Activity activity = step.activity();
    switch (activity.kind()) {
      case REQUEST, SITE_REQUEST -> {
        if (Glob.anyMatches(globs, step.object())) {
          String sent = time(step.event().sendTime());
          print(step, activity.subject() + "  from " + step.event().sender() + " at " + sent);
        }
      }
      case ACCEPT, HOLD, LEVEL, FINISH -> {}
      default -> {
        boolean travelsOn = activity.kind() == Activity.Kind.END && step.journey() != null;
        if (!travelsOn && isChosen(step)) {
          String who = step.process() == null ? "the site" : step.process().name;
          print(step, who + " " + step.predicate());
        }
      }
    }
  }

  private boolean isChosen(Step step) {
    return Glob.anyMatches(globs, step.object())
        || (step.process() != null && step.chooses(globs, step.process().name))
        || (step.other() != null && step.chooses(globs, step.other().name))
        || step.activity().facilities().stream().anyMatch(name -> step.chooses(globs, name));
  }

  private void print(Step step, String what) {
    matched = true;
    out.println(Text.printable(time(step.time()) + "  " + step.object() + "  " + what));
  }

  boolean matchedAny() {
    return matched;
  }

  static String time(double time) {
    return BigDecimal.valueOf(time).stripTrailingZeros().toPlainString();
  }
}
