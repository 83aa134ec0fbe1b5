package org.rivalsim.parallel.internal.lane;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.rivalsim.SimulationObject;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Payload;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.object.BirthPlacement;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.internal.state.StableHash;
import org.rivalsim.parallel.internal.placement.LaneTable;
import org.rivalsim.parallel.internal.placement.RunPlan;

/**
 * Chooses, on several nodes, whether a new object stays with its creator or is dealt to a bucket.
 * The choice cannot wait: one request may create more than a heap holds, and a newborn may be small
 * until it starts. So objects are dealt unless their class has shown that its instances end, and
 * the lane has room for them.
 */
final class BirthDealer implements BirthPlacement {
  /** So many of a class stay at first, if the lane has as many declared objects. */
  private static final int FIRST_CREDIT = 16;

  /** The objects that stay may take one part in so many of the heap. */
  private static final int HEAP_SHARE = 16;

  /** What the engine adds to each object. */
  private static final int OWN_BYTES = 300;

  private static final int ENDS_PER_SAMPLE = 256;
  private static final int BYTES_PER_BATCH = 256 << 10;
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  /** What the lane has seen of one class of created objects. */
  private static final class Lifetimes {
    /** How many more may stay. Each that ends makes room for two. */
    long credit;

    long ended;
    long bytes = OWN_BYTES;

    Lifetimes(long credit) {
      this.credit = credit;
    }
  }

  private final int lane;
  private final Router router;
  private final Directory directory;
  private final Post post;
  private final Runnable flush;
  private final long room;
  private final int firstCredit;
  private final Map<Class<?>, Lifetimes> classes = new HashMap<>();
  private long unflushed;

  /** Takes the way to send what the lane has gathered for others. */
  BirthDealer(
      int lane, RunPlan plan, Router router, Directory directory, Post post, Runnable flush) {
    this.lane = lane;
    this.router = router;
    this.directory = directory;
    this.post = post;
    this.flush = flush;
    room = Runtime.getRuntime().maxMemory() / HEAP_SHARE / plan.settings().workers;
    firstCredit = Math.min(FIRST_CREDIT, plan.run().size() / plan.lanes());
  }

  @Override
  public int bucketOf(ObjectState creator, long n, Class<?> child, Payload birth) {
    LaneTable table = router.table();
    if (!table.dealsBirths()) {
      return Address.NO_BUCKET;
    }
    Address<?> parent = creator.address();
    Lifetimes seen = lifetimesOf(child);
    if (seen.credit > 0 && directory.created() * seen.bytes <= room) {
      seen.credit--;
    } else if (post.canBeBornApart(
        Objects.requireNonNull(creator.object()).getClass(), child, birth)) {
      // Neighbouring buckets share a lane, and these steps fill any range of them evenly, also if
      // only every second or third object is large.
      long position = StableHash.mix(parent.id) + n * GOLDEN_RATIO;
      return (int) (((position >>> Integer.SIZE) * LaneTable.BUCKETS) >>> Integer.SIZE);
    }
    return table.unitOf(parent) == parent.home ? Address.NO_BUCKET : parent.bucket();
  }

  @Override
  public boolean sendAtOnce(Request birth, long bytes) {
    if (router.table().laneOf(birth.target) == lane) {
      return false;
    }
    router.send(birth);
    unflushed += bytes;
    if (unflushed >= BYTES_PER_BATCH) {
      unflushed = 0;
      flush.run();
      post.awaitLinks();
    }
    return true;
  }

  @Override
  public void ending(ObjectState state, SimulationObject<?> object) {
    if (router.table().dealsBirths()) {
      Lifetimes seen = lifetimesOf(object.getClass());
      if (seen.ended++ % ENDS_PER_SAMPLE == 0) {
        seen.bytes = Math.max(seen.bytes - seen.bytes / 4, OWN_BYTES + state.bytes());
      }
      seen.credit = Math.min(seen.credit + 2, room / seen.bytes);
    }
  }

  private Lifetimes lifetimesOf(Class<?> type) {
    return classes.computeIfAbsent(type, first -> new Lifetimes(firstCredit));
  }
}
