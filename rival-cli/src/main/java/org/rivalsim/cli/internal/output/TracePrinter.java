package org.rivalsim.cli.internal.output;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.function.Consumer;
import org.rivalsim.Event;
import org.rivalsim.internal.output.MessageText;
import org.rivalsim.internal.stats.Glob;

/** Prints a line for each committed request of the objects that match a glob. */
public final class TracePrinter implements Consumer<Event> {
  private final String glob;
  private final PrintWriter out;
  private volatile boolean matched;

  public TracePrinter(String glob, PrintWriter out) {
    this.glob = glob;
    this.out = out;
  }

  @Override
  public void accept(Event event) {
    if (Glob.matches(glob, event.object())) {
      matched = true;
      out.println(
          Text.printable(
              "%s  %s  %s  from %s at %s"
                  .formatted(
                      time(event.arrival()),
                      event.object(),
                      MessageText.of(event.message()),
                      event.sender(),
                      time(event.sendTime()))));
    }
  }

  public boolean matchedAny() {
    return matched;
  }

  private static String time(double time) {
    return BigDecimal.valueOf(time).stripTrailingZeros().toPlainString();
  }
}
