package org.rivalsim.cli.internal.timeline;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Event;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.internal.output.Activity;
import org.rivalsim.internal.stats.Glob;

/**
 * An activity whose processes have names.
 *
 * @param process null for what an object does itself
 * @param other the process that spawns or interrupts it, if one does
 * @param journey the one that an arrival ends, or on which a process that ends here goes on
 */
record Step(
    Event event,
    Activity activity,
    Roster.@Nullable Entity process,
    Roster.@Nullable Entity other,
    Roster.@Nullable Journey journey) {

  /** Reads the steps of a run, in order and one at a time. */
  interface Reader {
    void read(Step step);

    /** The names that it is to show. */
    List<String> globs();

    default boolean isFull() {
      return false;
    }
  }

  double time() {
    return event.arrival();
  }

  String object() {
    return event.object();
  }

  /** Whether globs choose a process or a facility here: by its name, its site's, or SITE/NAME. */
  boolean chooses(List<String> globs, String name) {
    return Glob.anyMatches(globs, object())
        || Glob.anyMatches(globs, name)
        || Glob.anyMatches(globs, object() + "/" + name);
  }

  /** What the process does, as the rest of a sentence that begins with its name. */
  String predicate() {
    String subject = activity.subject();
    String detail = activity.detail();
    String amount = Text.of(activity.amount());
    String place = detail.isEmpty() ? "" : "  (" + detail + ")";
    String by = other == null ? "" : " by " + other.name;
    return switch (activity.kind()) {
      case SPAWN -> "is spawned" + by;
      case DEPART -> "travels to " + subject + ", which takes " + amount;
      case ARRIVE -> "arrives" + (journey == null ? "" : " from " + journey.origin);
      case DELAY -> "delays " + amount + place;
      case WORK -> "uses " + subject + " for " + amount + place;
      case WAIT ->
          "waits for "
              + subject
              + (Double.isFinite(activity.amount()) ? ", at most " + amount : "")
              + place;
      case GIVE_UP -> "gives up on " + subject;
      case ACQUIRE -> "acquires " + subject;
      case RELEASE -> "releases " + subject;
      case LOSE -> "loses " + subject;
      case PUT -> "puts " + detail + " into " + subject;
      case TAKE -> "takes " + detail + " from " + subject;
      case INTERRUPT -> "is interrupted" + by + (subject.isEmpty() ? "" : ": " + subject);
      case END -> "ends";
      case REQUEST, SITE_REQUEST, ACCEPT, HOLD, LEVEL, FINISH -> subject;
    };
  }
}
