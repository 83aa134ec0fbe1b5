package org.rivalsim.cluster;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.rivalsim.Model;
import org.rivalsim.RandomStream;
import org.rivalsim.Ref;
import org.rivalsim.Shared;
import org.rivalsim.SimulationObject;
import org.rivalsim.Timer;
import org.rivalsim.World;

/** Traders on a ring, who use all that a checkpoint must hold: timers, holds, children, guards. */
public record Market(int traders, int ordersEach) implements Model {
  sealed interface Note {}

  record Order(int hops, Ref<Note> from, Shared<int[]> prices) implements Note {}

  enum Bell implements Note {
    CLOSE,
    OPEN
  }

  @Override
  public void build(World world) {
    world.lookahead(0.1);
    Shared<int[]> prices = world.share(new int[] {3, 5, 8});
    for (int i = 0; i < traders; i++) {
      List<Ref<Note>> others =
          List.of(
              world.ref("trader-" + (i + 1) % traders),
              world.ref("trader-" + (i + traders / 2) % traders));
      world.add("trader-" + i, () -> new Trader(others, prices, ordersEach));
    }
  }

  static final class Trader extends SimulationObject<Note> {
    private final List<Ref<Note>> others;
    private final Shared<int[]> prices;
    private final int orders;
    private final PriorityQueue<Integer> book =
        new PriorityQueue<>(Comparator.comparingInt(hops -> hops % 7));
    private final RandomStream delays = random("delays");
    private Timer closing;
    private boolean closed;

    Trader(List<Ref<Note>> others, Shared<int[]> prices, int orders) {
      this.others = others;
      this.prices = prices;
      this.orders = orders;
    }

    @Override
    protected void start() {
      closing = schedule(Bell.CLOSE, 1);
      for (int i = 0; i < orders; i++) {
        send(others.get(1), new Order(0, self(), prices), 0.1 + delays.exponential(1));
      }
    }

    @Override
    protected boolean accepts(Note note) {
      return !closed || note instanceof Bell;
    }

    @Override
    protected void receive(Note note) {
      if (!(note instanceof Order order)) {
        closed = note == Bell.CLOSE;
        closing = schedule(closed ? Bell.OPEN : Bell.CLOSE, 1);
        return;
      }
      hold(0.01);
      book.add(order.hops());
      if (book.size() > 5) {
        emit("trades", order.from().name() + " " + book.remove());
      }
      observe("price", order.prices().get()[order.hops() % 3] * random().nextDouble());
      level("book", book.size());
      if (!closed && random().chance(0.3) && cancel(closing)) {
        closing = schedule(Bell.CLOSE, 1);
      }
      Ref<Note> next = others.get(random().nextInt(2));
      Ref<Note> to = random().chance(0.1) ? create("courier", new Courier(next)) : next;
      send(to, new Order(order.hops() + 1, self(), prices), 0.1 + delays.exponential(1));
    }
  }

  static final class Courier extends SimulationObject<Note> {
    private final Ref<Note> destination;

    Courier(Ref<Note> destination) {
      this.destination = destination;
    }

    @Override
    protected void receive(Note note) {
      Order order = (Order) note;
      count("couriers");
      send(destination, new Order(order.hops(), self(), order.prices()), 0.2);
      end();
    }
  }
}
