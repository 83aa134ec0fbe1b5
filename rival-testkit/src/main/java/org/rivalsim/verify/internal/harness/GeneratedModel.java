package org.rivalsim.verify.internal.harness;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Model;
import org.rivalsim.RandomStream;
import org.rivalsim.Ref;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationObject;
import org.rivalsim.Timer;
import org.rivalsim.Tuning;
import org.rivalsim.World;

/**
 * A model made from a seed to be hard on an engine: ties, zero delays, priorities, holds, timers,
 * selective receive, creation, links, self-retuning and exceptions. Its objects are named {@code
 * o-0}, {@code o-1} and so on, and everything they do depends on the order of all they have seen.
 */
public record GeneratedModel(long seed) implements Model {
  private record Token(int hops, long value, Ref<Token> origin) {}

  /** What this model's objects are allowed to do. */
  private record Traits(
      boolean wholeTimes, boolean creates, boolean selects, boolean retunes, boolean fails) {}

  private record Neighbour(Ref<Token> ref, double lookahead) {}

  /** Mostly one of these, and else one of {@link GeneratedEntities} or {@link GeneratedLinks}. */
  public static Simulation anyKind(long seed) {
    if (seed % 11 == 7) {
      return new GeneratedLinks(seed).simulation();
    }
    return seed % 3 == 2
        ? new GeneratedEntities(seed).simulation()
        : new GeneratedModel(seed).simulation();
  }

  /** The model with an end, a warm-up and a stop condition that the seed also chooses. */
  public Simulation simulation() {
    SplittableRandom random = new SplittableRandom(~seed);
    Simulation simulation = Simulation.of(this).seed(seed).warmup(random.nextInt(3));
    if (random.nextInt(4) > 0) {
      simulation = simulation.until(5 + random.nextInt(30));
    }
    long enough = random.nextInt(200);
    return random.nextInt(6) > 0
        ? simulation
        : simulation.stopWhen(2.5, soFar -> soFar.counter("tokens").total() > enough);
  }

  @Override
  public void build(World world) {
    SplittableRandom random = new SplittableRandom(seed);
    int objects = 1 + random.nextInt(9);
    double lookahead = random.nextBoolean() ? 0 : 0.5 * (1 + random.nextInt(2));
    double linkedShare = random.nextInt(3) / 2.0;
    Traits traits =
        new Traits(
            random.nextBoolean(),
            random.nextInt(3) == 0,
            random.nextInt(4) == 0,
            random.nextInt(6) == 0,
            random.nextInt(8) == 0);
    world.lookahead(lookahead);
    List<List<Neighbour>> neighbours = new ArrayList<>();
    List<Neighbour> open = new ArrayList<>();
    List<Ref<Token>> refs = new ArrayList<>();
    for (int index = 0; index < objects; index++) {
      List<Neighbour> own = new ArrayList<>();
      neighbours.add(own);
      refs.add(world.add("o-" + index, () -> new Node(traits, own, open, lookahead)));
    }
    for (Ref<Token> to : refs) {
      boolean linked = random.nextDouble() < linkedShare;
      if (linked) {
        world.source(to);
      } else {
        open.add(new Neighbour(to, lookahead));
      }
      for (int from = 0; from < objects; from++) {
        if (random.nextInt(5) < 2) {
          double own = lookahead + (linked ? random.nextInt(3) : 0);
          neighbours.get(from).add(new Neighbour(to, own));
          if (linked) {
            world.link(refs.get(from), to, own);
          }
        }
      }
    }
  }

  private static final class Node extends SimulationObject<Token> {
    private static final int HOPS = 24;

    private final Traits traits;
    private final List<Neighbour> neighbours;

    /** Those that any object may send to, and so the only ones that a created object can. */
    private final List<Neighbour> open;

    private final double lookahead;
    private final ArrayDeque<Long> recent = new ArrayDeque<>();
    private @Nullable Timer timer;
    private long memory;

    Node(Traits traits, List<Neighbour> neighbours, List<Neighbour> open, double lookahead) {
      this.traits = traits;
      this.neighbours = List.copyOf(neighbours);
      this.open = List.copyOf(open);
      this.lookahead = lookahead;
    }

    @Override
    protected void start() {
      int tokens = self().name().startsWith("o-") ? random().nextInt(4) : 0;
      while (tokens-- > 0) {
        send(self(), new Token(HOPS, random().nextLong(), self()), delay());
      }
    }

    @Override
    protected boolean accepts(Token token) {
      return !traits.selects() || ((token.value() ^ memory) & 7) != 0;
    }

    @Override
    protected void receive(Token token) {
      recent.addLast(token.value());
      memory = memory * 31 + token.value() + (recent.size() > 3 ? recent.removeFirst() : 0);
      count("tokens");
      observe("now", now());
      level("hops", token.hops());
      act(token, random("acts"));
      int copies = token.hops() == 0 ? 0 : random().chance(0.04) ? 2 : 1;
      while (copies-- > 0) {
        forward(token);
      }
    }

    private void act(Token token, RandomStream acts) {
      switch (acts.nextInt(24)) {
        case 0, 1 -> hold(delay());
        case 2, 3 -> timer = schedule(new Token(token.hops() / 8, memory, self()), delay() + 0.5);
        case 4, 5 -> count("cancelled", timer != null && cancel(timer) ? 1 : 0);
        case 6, 7, 8 -> emit("memory", memory);
        case 9, 10 -> createOrEnd(token);
        case 11 -> {
          if (traits.retunes()) {
            retune(acts.nextBoolean() ? Tuning.chandyMisra() : Tuning.uds(acts.nextInt(3), 4));
          }
        }
        case 12 -> {
          if (traits.fails() && memory % 5 == 0) {
            throw new ArithmeticException("planted at " + memory);
          }
        }
        default -> {}
      }
    }

    private void createOrEnd(Token token) {
      // With every object linked, the model's lookahead is its shortest link's, which is not known.
      if (!traits.creates() || open.isEmpty()) {
        return;
      }
      if (!self().name().startsWith("o-") || memory % 16 == 0) {
        end();
      } else {
        Ref<Token> child = create("child", new Node(traits, open, open, lookahead));
        send(child, new Token(token.hops() / 2, memory, child), lookahead + delay());
      }
    }

    private void forward(Token token) {
      // Half of them do not depend on the state, so that lazy cancellation finds some repeated.
      long value = token.value() % 2 == 0 ? token.value() : memory;
      Token next = new Token(token.hops() - 1, value, token.origin());
      int choice = (int) Long.remainderUnsigned(value + token.hops(), neighbours.size() + 1L);
      int priority = (int) (value % 3);
      if (!token.origin().name().startsWith("o-") && token.hops() % 2 == 0) {
        send(token.origin(), next, lookahead + delay(), priority);
      } else if (choice == neighbours.size()) {
        send(self(), next, delay(), priority);
      } else {
        send(
            neighbours.get(choice).ref(),
            next,
            neighbours.get(choice).lookahead() + delay(),
            priority);
      }
    }

    private double delay() {
      return traits.wholeTimes()
          ? random().nextInt(3)
          : random().chance(0.2) ? 0 : random().exponential(1);
    }

    @Override
    protected void finish() {
      emit("last", memory);
    }
  }
}
