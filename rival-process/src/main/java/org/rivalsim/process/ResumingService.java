package org.rivalsim.process;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The wait of {@link Site#useResuming}: for all the units together, then for the work, and after
 * each preemption for the units again.
 */
final class ResumingService extends Wait {
  /** Those of the present attempt. A claim that was preempted cannot be waited for again. */
  private final List<Claim> claims = new ArrayList<>(2);

  /** The wait for the claims; null once they are granted. */
  private @Nullable Ranked request;

  /** Set while the work goes on. */
  private Agenda.@Nullable Alarm alarm;

  private double left;
  private double began;

  ResumingService(Scheduler scheduler, double duration, Claim[] wanted) {
    super(scheduler);
    left = duration;
    if (wanted.length == 0) {
      throw Checks.refusal("useResuming() needs a claim, as in useResuming(10, machine.claim())");
    }
    for (Claim claim : wanted) {
      if (claim.granted()) {
        throw Checks.refusal(
            "useResuming() was given a granted claim on " + claim + ": use claim(), not acquire()");
      }
      claims.add(claim);
    }
  }

  @Override
  boolean tryNow(ProcessState process) {
    return false;
  }

  @Override
  void enter(ProcessState process) {
    Ranked fresh = newRequest();
    if (fresh.attempt(process)) {
      partHappened(fresh);
    } else {
      queue(fresh);
    }
  }

  private Ranked newRequest() {
    claims.replaceAll(old -> new Claim(old.resource(), old.priority, old.units()));
    return claims.size() == 1
        ? claims.get(0)
        : new JointClaim(scheduler, claims.toArray(Claim[]::new));
  }

  private void queue(Ranked fresh) {
    request = fresh;
    fresh.whole = this;
    fresh.begin(Objects.requireNonNull(waiter));
  }

  @Override
  void partHappened(Wait part) {
    request = null;
    began = scheduler.now();
    alarm = new Agenda.Alarm(Objects.requireNonNull(waiter), this);
    scheduler.set(alarm, left);
  }

  @Override
  boolean survives(Preemption preemption) {
    if (!claims.contains(preemption.claim())) {
      return false;
    }
    claims.forEach(Claim::abandon);
    // Work that ends at this very time is done, and its alarm is about to say so.
    if (!scheduler.isDue(Objects.requireNonNull(alarm))) {
      left = remaining(0);
      scheduler.agenda.cancel(alarm);
      alarm = null;
      // The preemptor's grant is still in progress, so the resources are served afterwards.
      Ranked fresh = newRequest();
      fresh.order = scheduler.nextSerial();
      queue(fresh);
      if (scheduler.isTraced()) {
        scheduler.activities().waits(Objects.requireNonNull(waiter));
      }
      claims.forEach(claim -> scheduler.serveSoon(claim.resource()));
    }
    return true;
  }

  @Override
  void timeIsUp() {
    complete();
    claims.forEach(Claim::abandon);
  }

  @Override
  void leave() {
    scheduler.agenda.cancel(alarm);
    if (request != null) {
      request.withdraw();
    }
    claims.forEach(Claim::abandon);
  }

  @Override
  double remaining(double patience) {
    return alarm == null ? left : Math.max(0, left - (scheduler.now() - began));
  }

  @Override
  List<? extends Wait> parts() {
    return claims;
  }

  @Override
  boolean isWorking() {
    return claims.stream().allMatch(Claim::held);
  }

  @Override
  public String toString() {
    return request == null ? "an interrupt" : request.toString();
  }
}
