package org.rivalsim.examples.phold;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.rivalsim.Model;
import org.rivalsim.Ref;
import org.rivalsim.Result;
import org.rivalsim.Shared;
import org.rivalsim.SimulationObject;
import org.rivalsim.World;

/**
 * A fixed population of events, each of which hops to a random object after a random delay with a
 * mean of 1.
 *
 * @param population events for each object at the start
 * @param work iterations of arithmetic on each event
 * @param remote the chance that an event goes to a random object instead of staying
 * @param lookahead the least delay
 */
record Phold(int objects, int population, int work, double remote, double lookahead)
    implements Model {
  private enum Hop {
    HOP
  }

  @Override
  public void build(World world) {
    world.lookahead(lookahead);
    List<Ref<Hop>> refs = new ArrayList<>(objects);
    Shared<List<Ref<Hop>>> everyone = world.share(refs);
    Shared<Phold> rules = world.share(this);
    for (int index = 0; index < objects; index++) {
      long stream = SplitMix.initialState(index, world.seed());
      refs.add(world.add("lp-" + index, () -> new Hopper(rules, everyone, stream)));
    }
  }

  @Override
  public Map<String, Object> results(Result result) {
    return Map.of("hops", result.events().committed());
  }

  double delay(double uniform) {
    return lookahead - (1 - lookahead) * Math.log(1 - uniform);
  }

  double compute(double start) {
    double x = start;
    for (int iteration = 0; iteration < work; iteration++) {
      x = x * 0.999999 + 0.5;
    }
    return x;
  }

  private static final class Hopper extends SimulationObject<Hop> {
    private final Shared<Phold> rules;
    private final Shared<List<Ref<Hop>>> everyone;
    private long stream;
    private double x;

    Hopper(Shared<Phold> rules, Shared<List<Ref<Hop>>> everyone, long stream) {
      this.rules = rules;
      this.everyone = everyone;
      this.stream = stream;
    }

    @Override
    protected void start() {
      for (int event = 0; event < rules.get().population(); event++) {
        send(self(), Hop.HOP, rules.get().delay(draw()));
      }
    }

    @Override
    protected void receive(Hop hop) {
      Phold phold = rules.get();
      x = phold.compute(x);
      Ref<Hop> to =
          draw() < phold.remote() ? everyone.get().get((int) (draw() * phold.objects())) : self();
      send(to, hop, phold.delay(draw()));
    }

    private double draw() {
      stream += SplitMix.GAMMA;
      return SplitMix.uniform(stream);
    }
  }
}
