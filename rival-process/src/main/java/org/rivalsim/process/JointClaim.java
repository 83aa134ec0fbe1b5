package org.rivalsim.process;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Claims on several resources that are granted at once or not at all, with the best priority among
 * them.
 *
 * <p>Those that ask for the same units of the same resources share a line, so a resource looks at
 * one of them however many wait. They hold up nobody else. If they did, a patient who waits for a
 * bed and a doctor would keep the doctor from the patient in that bed.
 */
final class JointClaim extends Ranked {
  private static final Comparator<Claim> BY_RESOURCE =
      (one, other) -> Long.compare(one.resource().id, other.resource().id);

  private final Claim[] claims;
  private @Nullable PriorityLine<JointClaim> line;

  /** Keeps the array. */
  JointClaim(Scheduler scheduler, Claim[] parts) {
    super(scheduler, bestPriority(parts));
    claims = parts;
    Arrays.sort(claims, BY_RESOURCE);
    for (int i = 1; i < claims.length; i++) {
      if (claims[i].resource() == claims[i - 1].resource()) {
        throw Checks.refusal(
            "a wait has two claims on " + claims[i].resource() + ": make one for all the units");
      }
    }
  }

  private static double bestPriority(Claim[] claims) {
    double best = Double.POSITIVE_INFINITY;
    for (Claim claim : claims) {
      best = Math.min(best, claim.priority);
    }
    return best;
  }

  boolean isAdmitted() {
    for (Claim claim : claims) {
      if (!claim.resource().admits(claim, this)) {
        return false;
      }
    }
    return true;
  }

  @Override
  boolean tryNow(ProcessState process) {
    for (Claim claim : claims) {
      claim.requireUsable();
    }
    order = scheduler.nextSerial();
    if (!isAdmitted()) {
      return false;
    }
    grant(process);
    return true;
  }

  @Override
  void enter(ProcessState process) {
    PriorityLine<JointClaim> shared = lineOfTheSame();
    boolean first = shared.size() == 0;
    shared.add(this);
    line = shared;
    for (Claim claim : claims) {
      claim.waiter = process;
      if (first) {
        claim.resource().jointLines.add(shared);
      }
    }
  }

  private PriorityLine<JointClaim> lineOfTheSame() {
    for (PriorityLine<JointClaim> other : claims[0].resource().jointLines) {
      if (asksTheSameAs(Objects.requireNonNull(other.first()))) {
        return other;
      }
    }
    return new PriorityLine<>(false);
  }

  private boolean asksTheSameAs(JointClaim other) {
    boolean same = claims.length == other.claims.length;
    for (int i = 0; same && i < claims.length; i++) {
      same =
          claims[i].resource() == other.claims[i].resource()
              && claims[i].units() == other.claims[i].units();
    }
    return same;
  }

  @Override
  void leave() {
    PriorityLine<JointClaim> left = Objects.requireNonNull(line);
    left.remove(this);
    line = null;
    for (Claim claim : claims) {
      claim.waiter = null;
      if (left.size() == 0) {
        claim.resource().jointLines.remove(left);
      }
      scheduler.serveSoon(claim.resource());
    }
  }

  @Override
  void serve() {
    ProcessState process = Objects.requireNonNull(waiter);
    leave();
    complete();
    grant(process);
  }

  private void grant(ProcessState process) {
    for (Claim claim : claims) {
      // An earlier grant may have interrupted this very process, which then gave up the rest.
      if (!claim.isClosed()) {
        claim.markHappened();
        claim.resource().grant(claim, process);
      }
    }
  }

  @Override
  void recordQueued() {
    for (Claim claim : claims) {
      claim.recordQueued();
    }
  }

  @Override
  void recordServed(int lineChange, double waited) {
    for (Claim claim : claims) {
      claim.recordServed(lineChange, waited);
    }
  }

  @Override
  void recordGaveUp(int lineChange) {
    for (Claim claim : claims) {
      claim.recordGaveUp(lineChange);
    }
  }

  @Override
  List<? extends Wait> parts() {
    return List.of(claims);
  }

  @Override
  public String toString() {
    return Arrays.stream(claims).map(Claim::toString).collect(Collectors.joining(" and "));
  }
}
