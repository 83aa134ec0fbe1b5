package org.rivalsim.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.rivalsim.Input;
import org.rivalsim.InputException;
import org.rivalsim.Model;
import org.rivalsim.Output;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationObject;
import org.rivalsim.World;
import org.rivalsim.parallel.LiveRun;
import org.rivalsim.parallel.ParallelEngine;

class LiveInputTest {
  record Deposit(int amount, Object note) {}

  /** Emits its balance at every unit of time. */
  static final class Account extends SimulationObject<Deposit> {
    private int balance;

    @Override
    protected void start() {
      schedule(new Deposit(0, ""), 1);
    }

    @Override
    protected void receive(Deposit deposit) {
      balance += deposit.amount();
      emit("balance", balance);
      if (deposit.amount() == 0) {
        schedule(deposit, 1);
      }
    }
  }

  record Bank() implements Model {
    @Override
    public void build(World world) {
      world.lookahead(1);
      world.add("north", Account::new);
      world.add("south", Account::new);
    }
  }

  private static final double RARELY = 1e6;

  @TempDir Path directory;
  private final ParallelEngine paced = ParallelEngine.create().workers(1).pace(200);
  private final ClusterEngine engine = ClusterEngine.of(paced);
  private final List<Output> seen = new CopyOnWriteArrayList<>();
  private final Simulation bank = Simulation.of(new Bank()).output(seen::add);

  private static Deposit deposit(int amount) {
    return new Deposit(amount, "");
  }

  private static List<Object> messages(Result result) {
    return result.inputs().stream().map(Input::message).toList();
  }

  /** Stops the run, and returns what its replay emits, having compared their digests. */
  private List<Output> stopAndReplay(LiveRun run) throws InterruptedException {
    double sent = run.send("south", deposit(1000));
    Workers.awaitThat(() -> run.progress().gvt() > sent);
    double end = run.stop();
    List<Output> replayed = new ArrayList<>();
    Simulation replay = bank.until(end).inputs(run.await().inputs()).output(replayed::add);
    assertThat(replay.run().digest()).isEqualTo(run.await().digest());
    return replayed;
  }

  /** Abandons a run that has taken two inputs since its only checkpoint. */
  private void abandonAfterTwoInputs(Simulation simulation) throws InterruptedException {
    try (LiveRun run = engine.checkpoint(directory, RARELY).start(simulation)) {
      run.send("north", deposit(1));
      double sent = run.send("south", deposit(2));
      Workers.awaitThat(() -> seen.stream().anyMatch(record -> record.time() > sent + 10));
    }
  }

  private Path journal() {
    return directory.resolve("inputs.journal");
  }

  @Test
  void aResumedRunHasEachInputOnceAndKeepsWhatItHadReleased() throws InterruptedException {
    abandonAfterTwoInputs(bank);
    List<Output> released = List.copyOf(seen);

    try (LiveRun run = engine.resume(directory, RARELY).start(bank)) {
      assertThat(stopAndReplay(run)).startsWith(released.toArray(Output[]::new));
      assertThat(messages(run.await())).containsExactly(deposit(1), deposit(2), deposit(1000));
    }
    try (LiveRun run = engine.resume(directory, RARELY).start(bank)) {
      run.stop();
      assertThat(messages(run.await())).containsExactly(deposit(1), deposit(2), deposit(1000));
    }
  }

  @Test
  void aTornLastRecordIsDroppedAndOtherDamageIsRefused() throws Exception {
    abandonAfterTwoInputs(bank);
    byte[] whole = Files.readAllBytes(journal());

    byte[] damaged = whole.clone();
    damaged[40] ^= 1;
    Files.write(journal(), damaged);
    assertThatThrownBy(() -> engine.resume(directory, RARELY).start(bank))
        .hasMessageEndingWith("inputs.journal cannot be used: its record 1 is damaged");

    Files.write(journal(), Arrays.copyOf(whole, whole.length - 3));
    try (LiveRun run = engine.resume(directory, RARELY).start(bank)) {
      run.send("north", deposit(3));
    }
    try (LiveRun run = engine.resume(directory, RARELY).start(bank)) {
      run.stop();
      assertThat(messages(run.await())).containsExactly(deposit(1), deposit(3));
    }

    Files.delete(journal());
    assertThatThrownBy(() -> engine.resume(directory, RARELY).start(bank))
        .hasMessageContaining("has lost inputs that the checkpoint has taken");
  }

  @Test
  void aResumeWithOtherInputsIsRefused() throws InterruptedException {
    Input first = new Input(0.5, "north", deposit(7));
    abandonAfterTwoInputs(bank.inputs(List.of(first)));
    ClusterEngine resuming = engine.resume(directory, RARELY);

    for (List<Input> other :
        List.of(
            List.<Input>of(),
            List.of(new Input(0.5, "north", deposit(8))),
            List.of(first, first))) {
      assertThatThrownBy(() -> resuming.start(bank.inputs(other)))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("It differs in input");
    }
    try (LiveRun run = resuming.start(bank.inputs(List.of(first)))) {
      run.stop();
      assertThat(messages(run.await())).containsExactly(deposit(7), deposit(1), deposit(2));
    }
  }

  @Test
  void whatCannotBeTakenIsRefusedAndNeverStored() throws Exception {
    try (LiveRun run = engine.checkpoint(directory, RARELY).start(bank)) {
      assertThatThrownBy(() -> run.send("north", "text")).hasMessageContaining("receives a");
      assertThatThrownBy(() -> run.send("north", new Deposit(1, Thread.currentThread())))
          .isInstanceOf(InputException.class);
      run.pause();
      Files.deleteIfExists(journal());
      Path obstacle = Files.createDirectory(directory.resolve("inputs.partial"));
      assertThatThrownBy(() -> run.send("north", deposit(1)))
          .hasMessageStartingWith("The message cannot be written");
      Files.delete(obstacle);
      run.send("north", deposit(2));
    }
    try (LiveRun run = engine.resume(directory, RARELY).start(bank)) {
      run.stop();
      assertThat(messages(run.await())).containsExactly(deposit(2));
    }
  }

  /** Noticing the loss takes many seconds, so this runs with -Drival.loseNode=true. */
  @Test
  @EnabledIfSystemProperty(named = "rival.loseNode", matches = "true")
  void inputsReachAnotherNodeAndOutlastItsLoss() throws Exception {
    try (Workers workers = new Workers()) {
      workers.start();
      try (LiveRun run = workers.coordinator(paced).checkpoint(directory, RARELY).start(bank)) {
        run.send("north", deposit(1));
        double sent = run.send("south", deposit(2));
        Workers.awaitThat(() -> run.progress().gvt() > sent + 10);
        workers.loseAll();
        run.send("south", deposit(3));

        assertThat(stopAndReplay(run)).isEqualTo(seen);
        assertThat(run.await().engineCounts()).containsEntry("recoveries", 1L);
        assertThat(messages(run.await()))
            .containsExactly(deposit(1), deposit(2), deposit(3), deposit(1000));
      }
    }
  }

  /** To write the fixture of a new format, run with -Drival.writeJournal=true. */
  @Test
  void formatOneIsRead() throws Exception {
    Path fixture = Path.of("src/test/resources/inputs-v1.journal");
    abandonAfterTwoInputs(bank);
    if (Boolean.getBoolean("rival.writeJournal")) {
      Files.copy(journal(), fixture);
    }
    Files.copy(fixture, journal(), StandardCopyOption.REPLACE_EXISTING);

    try (LiveRun run = engine.resume(directory, RARELY).start(bank)) {
      stopAndReplay(run);
      assertThat(messages(run.await())).containsExactly(deposit(1), deposit(2), deposit(1000));
    }
  }
}
