package org.rivalsim.process;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Any or all of several waits. */
final class WaitGroup extends Wait {
  private final Wait[] parts;
  private final boolean all;
  private int missing;

  /** The part that happened last, which for any-of is the only one. */
  @Nullable Wait winner;

  private WaitGroup(Scheduler scheduler, Wait[] parts, boolean all) {
    super(scheduler);
    this.parts = parts;
    this.all = all;
  }

  static WaitGroup any(Scheduler scheduler, Wait[] waits) {
    if (waits.length == 0) {
      throw Checks.refusal("anyOf() needs something to wait for");
    }
    return new WaitGroup(scheduler, Arrays.copyOf(waits, waits.length, Wait[].class), false);
  }

  static WaitGroup all(Scheduler scheduler, Wait[] waits) {
    Wait[] parts = new Wait[waits.length];
    Claim[] claims = new Claim[waits.length];
    int others = 0;
    int joint = 0;
    for (Wait wait : waits) {
      if (wait instanceof Claim claim && !claim.happened()) {
        claims[joint++] = claim;
      } else {
        parts[others++] = wait;
      }
    }
    if (joint > 0) {
      parts[others++] =
          joint == 1
              ? claims[0]
              : new JointClaim(
                  scheduler, joint == claims.length ? claims : Arrays.copyOf(claims, joint));
    }
    return new WaitGroup(
        scheduler, others == parts.length ? parts : Arrays.copyOf(parts, others), true);
  }

  @Override
  boolean tryNow(ProcessState process) {
    return all ? tryAll(process) : tryAny(process);
  }

  private boolean tryAny(ProcessState process) {
    for (Wait part : parts) {
      if (part.attempt(process)) {
        winner = part;
        return true;
      }
    }
    return false;
  }

  private boolean tryAll(ProcessState process) {
    // One part may make room for an earlier one, as a put does for a take.
    missing = parts.length;
    for (int before = missing + 1; missing > 0 && missing < before; ) {
      before = missing;
      missing = 0;
      for (Wait part : parts) {
        missing += part.attempt(process) ? 0 : 1;
      }
    }
    return missing == 0;
  }

  @Override
  void enter(ProcessState process) {
    for (Wait part : parts) {
      if (!part.happened()) {
        part.whole = this;
        part.begin(process);
      }
    }
  }

  @Override
  void leave() {
    for (Wait part : parts) {
      if (part.whole == this) {
        part.withdraw();
      }
    }
  }

  @Override
  void partHappened(Wait part) {
    winner = part;
    if (!all || --missing == 0) {
      leave();
      complete();
    }
  }

  /** Counts the parts that were never in line, since the process had no patience. */
  @Override
  void recordGaveUp(int lineChange) {
    for (Wait part : parts) {
      if (lineChange == 0 && !part.happened()) {
        part.recordGaveUp(0);
      }
    }
  }

  @Override
  List<? extends Wait> parts() {
    return List.of(parts);
  }

  @Override
  public String toString() {
    return Arrays.stream(parts)
        .filter(part -> !part.happened())
        .map(Wait::toString)
        .distinct()
        .collect(Collectors.joining(all ? " and " : " or "));
  }
}
