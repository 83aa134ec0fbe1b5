package org.rivalsim.parallel.internal.control;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.rivalsim.Input;
import org.rivalsim.InputException;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.model.SharedStateWatch;
import org.rivalsim.internal.object.MessageType;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.internal.output.Outcome;
import org.rivalsim.internal.sequential.SequentialRun;
import org.rivalsim.internal.stepping.Cut;
import org.rivalsim.internal.stepping.InputLog;
import org.rivalsim.internal.stepping.Steps;
import org.rivalsim.parallel.Admin;
import org.rivalsim.parallel.internal.lane.Answer;
import org.rivalsim.parallel.internal.lane.ControlCommand;
import org.rivalsim.parallel.internal.lane.Resident;

/** What passes between a halted run and the world outside: inputs go in, and cuts come out. */
record Outside(
    Blueprint run,
    RoundDriver driver,
    Outcome outcome,
    OutputStage output,
    Checkpointer checkpointer,
    SharedStateWatch watch) {

  /** Gives the lanes the inputs that are known at the start, and that their objects lack. */
  void injectKnown(Runnable then) {
    List<InputLog.Entry> missing = outcome.inputs().missing(checkpointer.inputs(run), run);
    for (InputLog.Entry entry : missing) {
      if (entry.request().arrival < driver.fence) {
        throw new InputException(
            "The run goes on from time %s, without the input for '%s' at %s"
                .formatted(
                    run.ticks().text(driver.fence),
                    entry.input().object(),
                    run.ticks().text(entry.request().arrival)));
      }
    }
    if (missing.isEmpty()) {
      then.run();
      return;
    }
    driver.reachFence(() -> inject(missing, then));
  }

  private void inject(List<InputLog.Entry> known, Runnable then) {
    driver.inject(
        known.stream().map(InputLog.Entry::request).toList(),
        refusals -> {
          if (!refusals.isEmpty()) {
            throw new InputException(refusals.get(0));
          }
          known.forEach(outcome.inputs()::add);
          then.run();
        });
  }

  /** The earliest tick at which a new input may arrive. The run must have halted. */
  long earliestInput() {
    return Math.max(driver.fence, checkpointer.earliestInput());
  }

  void send(Input input, Consumer<Admin.Reply> replyTo) {
    InputLog.Entry entry;
    try {
      entry = outcome.inputs().prepare(input, run);
    } catch (InputException wrong) {
      replyTo.accept(refusal(wrong));
      return;
    }
    if (!checkpointer.keepsCheckpoints()) {
      take(entry, replyTo);
      return;
    }
    // What is on the disk cannot be taken back, so the object must not refuse it afterwards.
    describe(
        input.object(),
        reply ->
            (reply instanceof Receiver.Found found
                    ? MessageType.obstacle(input.object(), found.type(), input.message())
                    : Optional.<String>empty())
                .ifPresentOrElse(
                    obstacle -> replyTo.accept(new Admin.Refused(obstacle)),
                    () -> take(entry, replyTo)));
  }

  private void take(InputLog.Entry entry, Consumer<Admin.Reply> replyTo) {
    try {
      checkpointer.sent(entry.input());
    } catch (InputException unstorable) {
      replyTo.accept(refusal(unstorable));
      return;
    }
    driver.inject(
        List.of(entry.request()),
        refusals -> {
          if (refusals.isEmpty()) {
            outcome.inputs().add(entry);
          }
          replyTo.accept(
              refusals.isEmpty()
                  ? new Admin.Sent(entry.input())
                  : new Admin.Refused(refusals.get(0)));
        });
  }

  /** Serves a {@link Receiver}. */
  void describe(String object, Consumer<Admin.Reply> replyTo) {
    Address<?> address;
    try {
      address = run.declared(object);
    } catch (InputException unknown) {
      replyTo.accept(refusal(unknown));
      return;
    }
    driver.command(
        new ControlCommand.Describe(address),
        Answer.Described.class,
        found ->
            replyTo.accept(
                found.isEmpty()
                    ? new Admin.Refused("'" + object + "' has ended")
                    : load(found.get(0).objectClass())));
  }

  private Admin.Reply load(String objectClass) {
    try {
      ClassLoader loader = run.simulation().model().getClass().getClassLoader();
      return new Receiver.Found(Class.forName(objectClass, false, loader));
    } catch (ClassNotFoundException foreign) {
      return new Admin.Refused("the model's class loader does not know " + objectClass);
    }
  }

  private static Admin.Reply refusal(InputException why) {
    return new Admin.Refused(String.valueOf(why.getMessage()));
  }

  void show(Consumer<Cut> reader) {
    driver.command(
        new ControlCommand.Show(),
        Answer.Shown.class,
        lanes -> {
          List<ObjectState> states = new ArrayList<>();
          List<Request> pending = new ArrayList<>();
          for (Answer.Shown lane : lanes) {
            for (Resident resident : lane.residents()) {
              states.add(resident.state());
              pending.addAll(resident.pending());
            }
          }
          states.sort(Comparator.comparingLong(state -> state.address().id));
          output.runAfterAll(() -> {}); // The outcome belongs to the output's thread until then.
          reader.accept(new Cut(run, driver.fence, states, pending, outcome, watch));
        });
  }

  /** The fork is sequential, so that it takes one core at most from the live run. */
  static Admin.Reply fork(Cut cut) {
    try {
      return new Admin.Forked(new Steps(new SequentialRun(cut.copy(null))));
    } catch (InputException refused) {
      return refusal(refused);
    }
  }
}
