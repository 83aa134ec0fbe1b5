package org.rivalsim.process;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The wait of {@link Resource#use}: for a unit, and then for the time that it is held. */
final class Service extends Wait {
  private final Claim claim;
  private final double duration;
  private Agenda.@Nullable Alarm alarm;
  private double began;

  Service(Claim claim, double duration) {
    super(claim.scheduler);
    this.claim = claim;
    this.duration = duration;
  }

  @Override
  boolean tryNow(ProcessState process) {
    return false;
  }

  @Override
  void enter(ProcessState process) {
    if (claim.attempt(process)) {
      partHappened(claim);
    } else {
      claim.whole = this;
      claim.begin(process);
    }
  }

  @Override
  void partHappened(Wait part) {
    began = scheduler.now();
    alarm = new Agenda.Alarm(Objects.requireNonNull(waiter), this);
    scheduler.set(alarm, duration);
  }

  @Override
  void timeIsUp() {
    complete();
    claim.close();
  }

  @Override
  void leave() {
    scheduler.agenda.cancel(alarm);
    claim.withdraw();
    claim.abandon();
  }

  @Override
  double remaining(double patience) {
    return claim.granted() ? duration - (scheduler.now() - began) : duration;
  }

  @Override
  List<? extends Wait> parts() {
    return List.of(claim);
  }

  @Override
  boolean isWorking() {
    return claim.held();
  }

  @Override
  public String toString() {
    return claim.granted() ? "an interrupt" : claim.toString();
  }
}
