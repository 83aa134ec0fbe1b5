package org.rivalsim.spacetime;

import java.util.ArrayList;
import java.util.List;
import org.rivalsim.InputException;
import org.rivalsim.Simulation;
import org.rivalsim.spacetime.internal.Forecast;

/**
 * A first estimate of the messages that pass between objects. Regions begin with it in place of no
 * input at all. The better it is, the less is recomputed; it never changes the answer.
 */
public final class Estimate {
  /** A message that one declared object is expected to send to another. Times are model times. */
  public record Message(String from, String to, double sentAt, double arrival, Object content) {
    /** Refuses a message that could not be sent. */
    public Message {
      if (!(sentAt >= 0 && arrival >= sentAt)) {
        throw new InputException(
            "An estimated message from '%s' to '%s' is sent at %s and arrives at %s"
                .formatted(from, to, sentAt, arrival));
      }
    }
  }

  final Forecast forecast;

  private Estimate(Forecast forecast) {
    this.forecast = forecast;
  }

  /** An estimate from theory. List what an object sends at one time in the order it does so. */
  public static Estimate of(List<Message> messages) {
    return new Estimate(Forecast.listed(new ArrayList<>(messages)));
  }

  /**
   * Runs a similar simulation sequentially, and keeps its messages in memory as the estimate. It
   * must declare the same objects and links as those it is used for.
   */
  public static Estimate from(Simulation similar) {
    return new Estimate(Forecast.recorded(similar));
  }
}
