package org.rivalsim.process;

import static org.rivalsim.internal.output.Activity.NOBODY;

import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.internal.object.Tracer;
import org.rivalsim.internal.output.Activity;
import org.rivalsim.internal.output.Activity.Kind;
import org.rivalsim.internal.output.MessageText;
import org.rivalsim.process.internal.ProcessNames;

/**
 * Records what a site's processes do, for a trace or a timeline. It has no state, so it changes no
 * digest and no checkpoint. Callers first ask {@link Scheduler#isTraced}.
 */
record Activities(ObjectState site, @Nullable ProcessState running) {
  void spawned(ProcessState child, @Nullable String name, Object body) {
    String given = Objects.requireNonNullElse(name, "");
    add(Kind.SPAWN, child, idOf(running), 0, given, ProcessNames.of(body), List.of());
  }

  void departed(String destination, double delay) {
    add(Kind.DEPART, running, Tracer.keyOfLastSend(site), delay, destination, "", List.of());
  }

  void arrived(ProcessState process, Object body) {
    add(Kind.ARRIVE, process, Tracer.keyOfRequest(site), 0, "", ProcessNames.of(body), List.of());
  }

  void stepped(ProcessState process, boolean ended) {
    if (ended) {
      add(Kind.END, process, 0, 0, "", "", List.of());
    } else {
      waits(process);
    }
  }

  /** For a process that has begun to wait, or whose {@code use} has entered its next stage. */
  void waits(ProcessState process) {
    Wait wait = process.currentWait();
    String place = process.place();
    if (wait == null) {
      add(Kind.DELAY, process, 0, process.limit(), "", place, List.of());
    } else if (wait.isWorking()) {
      String held = wait.parts().stream().map(Wait::toString).collect(Collectors.joining(" and "));
      add(Kind.WORK, process, 0, wait.remaining(0), held, place, facilitiesOf(wait));
    } else {
      add(Kind.WAIT, process, 0, process.limit(), wait.toString(), place, facilitiesOf(wait));
    }
  }

  void gaveUp(ProcessState process, Wait wait) {
    add(Kind.GIVE_UP, process, 0, 0, wait.toString(), "", facilitiesOf(wait));
  }

  void acquired(Claim claim, ProcessState process) {
    add(Kind.ACQUIRE, process, claim);
    Wait wait = process.currentWait();
    if (wait != null && wait.isWorking() && wait.parts().contains(claim)) {
      waits(process);
    }
  }

  void released(Claim claim) {
    add(claim.victim == null ? Kind.RELEASE : Kind.LOSE, claim.holder, claim);
  }

  /** The process is null for a call that does not wait, which the running one makes, if any. */
  void put(Facility into, Object item, @Nullable ProcessState process) {
    transfer(Kind.PUT, into, item, process);
  }

  void took(Facility from, Object item, @Nullable ProcessState process) {
    transfer(Kind.TAKE, from, item, process);
  }

  /** The sign tells even of nothing whether it was put or taken. */
  void moved(Container container, double change, @Nullable ProcessState process) {
    Kind kind = Double.compare(change, 0) < 0 ? Kind.TAKE : Kind.PUT;
    String amount = BigDecimal.valueOf(change).abs().stripTrailingZeros().toPlainString();
    transfer(kind, container, amount, process);
  }

  void interrupted(ProcessState process, @Nullable Object cause) {
    ProcessState by = cause instanceof Preemption lost ? (ProcessState) lost.by() : running;
    String why = cause == null ? "" : MessageText.of(cause);
    add(Kind.INTERRUPT, process, idOf(by), 0, why, "", List.of());
  }

  void level(Meter meter, String statistic, double value) {
    add(Kind.LEVEL, null, 0, value, statistic, "", List.of(meter.facilityName()));
  }

  void finished() {
    add(Kind.FINISH, null, 0, 0, "", "", List.of());
  }

  private void transfer(Kind kind, Facility facility, Object item, @Nullable ProcessState process) {
    List<String> names = List.of(facility.meter.facilityName());
    ProcessState who = process != null ? process : running;
    add(kind, who, 0, 0, facility.toString(), MessageText.of(item), names);
  }

  private void add(Kind kind, @Nullable ProcessState holder, Claim claim) {
    List<String> names = List.of(claim.meter().facilityName());
    add(kind, holder, claim.hashCode(), claim.units(), claim.toString(), "", names);
  }

  private void add(
      Kind kind,
      @Nullable ProcessState process,
      long key,
      double amount,
      String subject,
      String detail,
      List<String> facilities) {
    long id = site.address().id;
    Tracer.record(
        site, new Activity(kind, id, idOf(process), key, amount, subject, detail, facilities));
  }

  private static long idOf(@Nullable ProcessState process) {
    return process == null ? NOBODY : process.id;
  }

  private static List<String> facilitiesOf(Wait wait) {
    return metersOf(wait).map(Meter::facilityName).toList();
  }

  private static Stream<Meter> metersOf(Wait wait) {
    return Stream.concat(
        Stream.ofNullable(wait.meter()), wait.parts().stream().flatMap(Activities::metersOf));
  }
}
