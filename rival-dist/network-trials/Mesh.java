import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import org.rivalsim.Model;
import org.rivalsim.Ref;
import org.rivalsim.SimulationObject;
import org.rivalsim.World;

/**
 * Stations that pass parcels to each other at random, so that every link between nodes is in use.
 * With {@code -Dmesh.paced=true} a unit of model time takes at least a tenth of a second, so that a
 * run outlasts a fault on any machine. The pace does not change the answer.
 *
 * @param bytes the size of a parcel
 */
public record Mesh(int bytes) implements Model {
  private static final int STATIONS = 12;
  private static final long PAUSE_NANOS = Boolean.getBoolean("mesh.paced") ? 100_000_000 : 0;

  @Override
  public void build(World world) {
    List<Ref<Object>> stations = new ArrayList<>();
    for (int i = 0; i < STATIONS; i++) {
      stations.add(world.ref("station-" + i));
    }
    for (int i = 0; i < STATIONS; i++) {
      world.add("station-" + i, () -> new Station(List.copyOf(stations), bytes));
    }
    world.add("pacer", Pacer::new);
    world.lookahead(1);
  }

  static final class Station extends SimulationObject<Object> {
    private final List<Ref<Object>> stations;
    private final int bytes;
    private long sum;

    Station(List<Ref<Object>> stations, int bytes) {
      this.stations = stations;
      this.bytes = bytes;
    }

    @Override
    protected void start() {
      pass();
    }

    @Override
    protected void receive(Object parcel) {
      sum = 31 * sum + Arrays.hashCode((byte[]) parcel);
      emit("parcels", sum);
      pass();
    }

    private void pass() {
      byte[] parcel = new byte[bytes];
      new Random(sum).nextBytes(parcel);
      send(random().choice(stations), parcel, 1);
    }
  }

  static final class Pacer extends SimulationObject<String> {
    @Override
    protected void start() {
      schedule("tick", 1);
    }

    @Override
    protected void receive(String tick) {
      LockSupport.parkNanos(PAUSE_NANOS);
      schedule(tick, 1);
    }
  }
}
