package org.rivalsim.parallel.internal.control;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Input;
import org.rivalsim.InputException;
import org.rivalsim.Tuning;
import org.rivalsim.parallel.Admin;
import org.rivalsim.parallel.ObjectStatus;
import org.rivalsim.parallel.Selector;
import org.rivalsim.parallel.internal.lane.Answer;
import org.rivalsim.parallel.internal.lane.ControlCommand;
import org.rivalsim.parallel.internal.placement.LaneTable;
import org.rivalsim.parallel.internal.placement.RunPlan;
import org.rivalsim.parallel.internal.placement.Zones;

/**
 * Serves a run's admin requests, in order. Each takes some GVT rounds, ends with its reply, and
 * hands the run back to the {@link Conductor}.
 */
final class AdminRequests {
  private static final int REFUSALS_SHOWN = 10;

  private record Asked(Admin.Request request, Consumer<Admin.Reply> replyTo) {}

  private final RunPlan plan;
  private final RoundDriver driver;
  private final Conductor conductor;
  private final Checkpointer checkpointer;
  private final Outside outside;

  /** The first is being served. */
  private final ArrayDeque<Asked> asked = new ArrayDeque<>();

  AdminRequests(
      RunPlan plan,
      RoundDriver driver,
      Conductor conductor,
      Checkpointer checkpointer,
      Outside outside) {
    this.outside = outside;
    this.checkpointer = checkpointer;
    this.plan = plan;
    this.driver = driver;
    this.conductor = conductor;
  }

  void add(Admin.Request request, Consumer<Admin.Reply> replyTo) {
    asked.add(new Asked(request, replyTo));
  }

  boolean isEmpty() {
    return asked.isEmpty();
  }

  void serveFirst() {
    Admin.Request request = asked.getFirst().request();
    if (request instanceof Admin.Retune retune) {
      retune(retune.objects(), retune.change(), this::replyAndAdvance);
    } else if (request instanceof Admin.Inspect inspect) {
      inspect(inspect.objects());
    } else if (request instanceof Admin.Rehost rehost) {
      driver.command(
          new ControlCommand.Rehost(rehost.objects(), rehost.hosting()),
          Answer.Changed.class,
          changed ->
              replyAndAdvance(
                  changed.isEmpty()
                      ? nothingMatches(rehost.objects())
                      : new Admin.Changed(changed.size())));
    } else if (request instanceof Admin.Move move) {
      move(move);
    } else if (request instanceof Repartition repartition) {
      migrate(request, repartition.table(), plan.run().size());
    } else if (request instanceof Admin.Drain drain) {
      checkpointer
          .obstacleToDraining(drain.node())
          .ifPresentOrElse(
              obstacle -> replyAndAdvance(new Admin.Refused(obstacle)),
              () -> handOver(request, null, UnaryOperator.identity()));
    } else if (request instanceof Handover.Regroup) {
      handOver(request, null, UnaryOperator.identity());
    } else if (request instanceof Admin.Send send) {
      conductor.haltUnlessOver(
          () ->
              outside.send(
                  new Input(
                      plan.run().ticks().unitsFrom(outside.earliestInput()),
                      send.object(),
                      send.message()),
                  this::replyAndAdvance));
    } else if (request instanceof Receiver receiver) {
      outside.describe(receiver.object(), this::replyAndAdvance);
    } else if (request instanceof Admin.Fork) {
      fork();
    } else if (request instanceof Step step) {
      serve(step);
    } else if (request instanceof Admin.Pause) {
      conductor.haltUnlessOver(this::pause);
    } else if (request instanceof Admin.Stop) {
      conductor.haltUnlessOver(this::stop);
    } else if (request instanceof Admin.Suspend) {
      conductor.suspend(this::reply);
    } else if (request instanceof Admin.Resume && conductor.isPaused()) {
      conductor.unpause();
      replyAndAdvance(done());
    } else {
      boolean resume = request instanceof Admin.Resume;
      replyAndAdvance(
          new Admin.Refused(resume ? "the run is not paused" : "unknown request " + request));
    }
  }

  private void fork() {
    if (plan.spansNodes()) {
      replyAndAdvance(new Admin.Refused("a run on several nodes cannot be forked"));
    } else {
      conductor.haltUnlessOver(() -> outside.show(cut -> replyAndAdvance(Outside.fork(cut))));
    }
  }

  private void serve(Step step) {
    if (step instanceof Step.RunUntil until) {
      Consumer<Admin.Reply> replyTo = asked.removeFirst().replyTo();
      conductor.step(until.tick(), () -> replyTo.accept(done()));
    } else if (step instanceof Step.SendAt send) {
      outside.send(send.input(), this::replyAndAdvance);
    } else {
      outside.show(cut -> replyAndAdvance(new Step.Shown(cut)));
    }
  }

  private void move(Admin.Move move) {
    LaneTable before = driver.table();
    IntPredicate selected =
        unit ->
            unit < before.declared()
                && plan.selects(move.objects(), plan.run().address(unit), driver.zones());
    int count = (int) IntStream.range(0, before.declared()).filter(selected).count();
    if (move.lane() < plan.firstLane() || move.lane() >= plan.lanes()) {
      replyAndAdvance(
          new Admin.Refused(
              "the lanes are "
                  + plan.firstLane()
                  + " to "
                  + (plan.lanes() - 1)
                  + ", not "
                  + move.lane()));
    } else if (count == 0) {
      replyAndAdvance(new Admin.Refused("no declared object matches the " + move.objects()));
    } else {
      migrate(
          move,
          before.with(unit -> selected.test(unit) ? move.lane() : before.laneOfUnit(unit)),
          count);
    }
  }

  private void migrate(Admin.Request request, LaneTable table, int objects) {
    Admin.Reply granted = new Admin.Changed(objects);
    if (plan.spansNodes()) {
      handOver(request, table, reply -> reply instanceof Admin.Changed ? granted : reply);
    } else {
      conductor.stopBalancing();
      conductor.haltUnlessOver(() -> driver.migrate(table, () -> replyAndAdvance(granted)));
    }
  }

  private void handOver(
      Admin.Request request, @Nullable LaneTable wanted, UnaryOperator<Admin.Reply> wording) {
    CompletableFuture<Admin.Reply> later = new CompletableFuture<>();
    conductor.handOver(
        new Handover.Purpose(request, wanted, later),
        () -> reply(new Handover.Pending(later.thenApply(wording))));
  }

  private void pause() {
    conductor.pause();
    replyAndAdvance(done());
  }

  private void stop() {
    reply(done());
    conductor.stop();
  }

  private Admin.Reply done() {
    return new Admin.Done(plan.run().ticks().units(driver.fence));
  }

  private void inspect(Selector objects) {
    driver.command(
        new ControlCommand.Inspect(objects),
        Answer.Status.class,
        found -> {
          List<ObjectStatus> ordered =
              found.stream()
                  .sorted(Comparator.comparingLong(Answer.Status::id))
                  .map(ObjectStatus.class::cast)
                  .toList();
          replyAndAdvance(found.isEmpty() ? nothingMatches(objects) : new Admin.Inspected(ordered));
        });
  }

  /** Gateways move only while no message could be cancelled across them: at a halt. */
  void retune(Selector objects, Tuning change, Consumer<Admin.Reply> then) {
    try {
      plan.protocols().check(change);
    } catch (InputException wrong) {
      then.accept(new Admin.Refused(String.valueOf(wrong.getMessage())));
      return;
    }
    Zones changed = plan.zonesAfter(objects, change, driver.zones());
    Runnable apply =
        () ->
            driver.command(
                new ControlCommand.Retune(objects, change),
                Answer.Changed.class,
                answers -> {
                  Admin.Reply reply = verdict(objects, answers);
                  if (changed == driver.zones() || reply instanceof Admin.Refused) {
                    then.accept(reply);
                  } else {
                    driver.reachFence(() -> driver.rezone(changed, () -> then.accept(reply)));
                  }
                });
    if (changed == driver.zones() || conductor.isPaused()) {
      apply.run();
    } else {
      driver.halt(apply);
    }
  }

  private static Admin.Reply verdict(Selector objects, List<Answer.Changed> answers) {
    List<String> refusals =
        answers.stream().map(Answer.Changed::refusal).filter(Objects::nonNull).sorted().toList();
    if (refusals.size() == answers.size()) {
      return answers.isEmpty() ? nothingMatches(objects) : new Admin.Refused(refusals.get(0));
    }
    return new Admin.Retuned(
        answers.size() - refusals.size(), refusals.stream().limit(REFUSALS_SHOWN).toList());
  }

  private static Admin.Reply nothingMatches(Selector objects) {
    return new Admin.Refused("nothing matches the " + objects);
  }

  private void reply(Admin.Reply reply) {
    asked.removeFirst().replyTo().accept(reply);
  }

  private void replyAndAdvance(Admin.Reply reply) {
    reply(reply);
    conductor.advance();
  }
}
