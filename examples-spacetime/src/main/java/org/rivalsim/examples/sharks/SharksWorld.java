package org.rivalsim.examples.sharks;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rivalsim.InputException;
import org.rivalsim.Model;
import org.rivalsim.RandomStream;
import org.rivalsim.Ref;
import org.rivalsim.Result;
import org.rivalsim.Shared;
import org.rivalsim.World;
import org.rivalsim.examples.sharks.Message.FishEnters;
import org.rivalsim.examples.sharks.Message.SharkEnters;
import org.rivalsim.examples.sharks.Message.Sighting;
import org.rivalsim.stats.Tally;

/** Sharks and fish swim in straight lines on a torus. A shark eats every fish within its range. */
record SharksWorld(Ocean ocean, int sharks, int fish, double minSpeed, double maxSpeed)
    implements Model {
  static final String KILL_TIME = "kill time";
  static final String EATEN = "fish eaten";

  @Override
  public void build(World world) {
    build(world, scatter(world.random("sharks"), sharks), scatter(world.random("fish"), fish));
  }

  void build(World world, List<Creature> allSharks, List<Creature> allFish) {
    if (Double.isInfinite(world.provisionalUntil())) {
      throw new InputException("until: must be finite, since the sharks swim for ever");
    }
    List<List<Message>> initial = initialMessages(allSharks, allFish);
    List<Ref<Message>> sectors = new ArrayList<>();
    for (List<Message> own : initial) {
      Shared<Sector.Chart> chart = world.share(new Sector.Chart(ocean, sectors, own));
      sectors.add(world.add("sector-" + sectors.size(), () -> new Sector(chart)));
    }
    world.lookahead(ocean.lookahead());
    for (int sector = 0; sector < sectors.size(); sector++) {
      world.place(sectors.get(sector), (sector + 0.5) / sectors.size());
      for (int neighbour : ocean.neighbours(sector)) {
        world.link(sectors.get(sector), sectors.get(neighbour), ocean.lookahead());
      }
    }
  }

  List<Creature> scatter(RandomStream random, int count) {
    List<Creature> creatures = new ArrayList<>(count);
    for (int id = 0; id < count; id++) {
      double x = random.uniform(0, ocean.size());
      double y = random.uniform(0, ocean.size());
      double speed = random.uniform(minSpeed, maxSpeed);
      double heading = random.uniform(0, 2 * Math.PI);
      creatures.add(
          new Creature(id, x, y, speed * StrictMath.cos(heading), speed * StrictMath.sin(heading)));
    }
    return creatures;
  }

  /** For each sector: the sharks that nobody could announce in time, and its own creatures. */
  private List<List<Message>> initialMessages(List<Creature> allSharks, List<Creature> allFish) {
    List<List<Message>> initial = new ArrayList<>();
    for (int sector = 0; sector < ocean.sectors(); sector++) {
      initial.add(new ArrayList<>());
    }
    double ahead = Sector.LOOKAHEADS_ANNOUNCED * ocean.lookahead();
    for (Creature shark : allSharks) {
      for (Sighting sighting : ocean.sightings(shark, 0, ahead)) {
        initial.get(ocean.sectorOf(sighting.tile())).add(sighting);
      }
      Stay stay = ocean.stay(shark, 0);
      initial.get(ocean.sectorOf(stay.tile())).add(new SharkEnters(stay));
    }
    for (Creature one : allFish) {
      Stay stay = ocean.stay(one, 0);
      initial.get(ocean.sectorOf(stay.tile())).add(new FishEnters(stay));
    }
    return initial;
  }

  @Override
  public Map<String, Object> results(Result result) {
    Tally times = result.statistics().tally(KILL_TIME);
    Map<String, Object> results = new LinkedHashMap<>();
    results.put("kills", times.count());
    // A level, unlike a tally, remembers the warm-up.
    results.put("survivors", fish - Math.round(result.statistics().level(EATEN).last()));
    results.put("meanKillTime", times.mean());
    return results;
  }
}
