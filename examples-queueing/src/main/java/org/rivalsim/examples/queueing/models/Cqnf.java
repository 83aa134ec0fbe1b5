package org.rivalsim.examples.queueing.models;

import java.util.LinkedHashMap;
import java.util.Map;
import org.rivalsim.Model;
import org.rivalsim.Result;
import org.rivalsim.Shared;
import org.rivalsim.World;
import org.rivalsim.examples.queueing.Distribution;
import org.rivalsim.examples.queueing.Router;
import org.rivalsim.examples.queueing.Routing;
import org.rivalsim.examples.queueing.Station;
import org.rivalsim.examples.queueing.StationSpec;
import org.rivalsim.stats.Statistics;

/**
 * The closed network of Bagrodia, Chandy and Liao, 6.4: each node is a merge process and a line of
 * servers, after which a job goes to any node. The paper names no service time; here it is
 * exponential.
 */
record Cqnf(int nodes, int servers, int jobs, double service) implements Model {
  @Override
  public void build(World world) {
    Routing anywhere = Routing.EXIT;
    for (int node = 0; node < nodes; node++) {
      anywhere = anywhere.or(world.ref("merge-" + node), 1.0 / nodes);
    }
    StationSpec exponential = StationSpec.serving(Distribution.exponential(service));
    for (int node = 0; node < nodes; node++) {
      double position = (double) node / nodes;
      Shared<Routing> first = world.share(Routing.to(world.ref(name(node, 0))));
      world.place(world.add("merge-" + node, () -> new Router(first)), position);
      for (int server = 0; server < servers; server++) {
        Routing onward =
            server + 1 == servers ? anywhere : Routing.to(world.ref(name(node, server + 1)));
        Shared<StationSpec> spec =
            world.share(exponential.routing(onward).jobs(server == 0 ? jobs : 0));
        world.place(world.add(name(node, server), () -> new Station(spec)), position);
      }
    }
  }

  @Override
  public Map<String, Object> results(Result result) {
    Statistics all = result.statistics();
    Map<String, Object> results = new LinkedHashMap<>();
    results.put("services", all.counter(Station.COMPLETED).total());
    results.put("utilization", all.level(Station.BUSY).mean() / ((double) nodes * servers));
    if (all.tally(Station.RESPONSE).count() > 0) {
      results.put("meanResponse", all.tally(Station.RESPONSE).mean());
    }
    return results;
  }

  private static String name(int node, int server) {
    return "server-" + node + "-" + server;
  }
}
