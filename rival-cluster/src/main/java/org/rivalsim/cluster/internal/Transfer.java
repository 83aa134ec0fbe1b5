package org.rivalsim.cluster.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rivalsim.SimulationException;
import org.rivalsim.cluster.internal.codec.Codec;
import org.rivalsim.cluster.internal.codec.CodecException;
import org.rivalsim.cluster.internal.codec.MessageTypes;
import org.rivalsim.internal.event.Payload;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.model.Factories;
import org.rivalsim.internal.object.PastTheEnd;
import org.rivalsim.parallel.internal.lane.Resident;

/**
 * Carries objects between the nodes of one attempt: to the coordinator's disk, from it, or from one
 * host to the next. A sender waits while two of its parts are unread, so that no node ever holds
 * more than a few. Thread-safe.
 */
final class Transfer {
  private static final int MOST_UNREAD = 2;

  /** Births that wait in the links may take one part in so many of the heap. */
  private static final int HEAP_SHARE = 64;

  private static final long LEAST_BACKLOG = 256 << 10;

  /** What one transfer sends to another. */
  sealed interface Message {}

  private record ForDisk(int from, SavedObjects objects) implements Message {}

  /** The steering is that of each object in turn, or empty if they come from a checkpoint. */
  private record ForHost(int from, SavedObjects objects, List<Resident.Steering> steering)
      implements Message {}

  /** It holds an encoded {@link Extension}. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record ForLaterEnd(int from, byte[] part) implements Message {}

  private record Read(int by) implements Message {}

  final Exchange exchange;
  private final int self;
  private final Blueprint run;
  private final Factories factories;
  private final Codec codec;
  private final Consumer<SavedObjects> disk;
  private final Consumer<Throwable> faults;
  private final Map<Class<?>, Boolean> openToOtherNodes = new ConcurrentHashMap<>();

  /** Restoring runs the model's factories, which the network's thread must not wait for. */
  private final ExecutorService reader;

  // Guarded by this.
  private final int[] unread;
  private List<Resident> arrived = new ArrayList<>();
  private final List<Extension> extension = new ArrayList<>();
  private @Nullable RuntimeException ended;

  /** Only the coordinator has a disk. */
  Transfer(
      Exchange exchange,
      Blueprint run,
      Factories factories,
      Codec codec,
      Consumer<SavedObjects> disk,
      Consumer<Throwable> faults) {
    this.exchange = exchange;
    this.run = run;
    this.factories = factories;
    this.codec = codec;
    this.disk = disk;
    this.faults = faults;
    self = exchange.self();
    unread = new int[exchange.size()];
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    reader =
        Executors.newSingleThreadExecutor(
            task -> {
              Thread thread = new Thread(task, "rival-restore");
              thread.setContextClassLoader(loader);
              thread.setDaemon(true);
              return thread;
            });
  }

  /** Puts objects in the checkpoint at hand. They get there before this node's next report. */
  void save(List<Resident> objects) {
    Consumer<SavedObjects> parts = self == 0 ? disk : part -> send(0, new ForDisk(self, part));
    String refusal = null;
    try {
      SavedObjects.write(objects, codec, parts);
    } catch (SimulationException refused) {
      refusal = refused.getMessage(); // Only the coordinator knows whether that fails the run.
    }
    boolean lacksMessages = objects.stream().anyMatch(one -> PastTheEnd.isLost(one.state()));
    parts.accept(new SavedObjects.Caveats(refusal, lacksMessages, run.isBuiltFromEnd()).asPart());
  }

  /** Gives a node a part of an {@link Extension}. */
  void extend(int node, byte[] part) {
    if (node == self) {
      take(part);
    } else {
      send(node, new ForLaterEnd(self, part));
    }
  }

  /** Gives a node objects from a checkpoint. */
  void restore(int node, SavedObjects part) {
    ForHost message = new ForHost(self, part, List.of());
    if (node == self) {
      take(message);
    } else {
      send(node, message);
    }
  }

  /** Gives another node objects that have run here, and takes each off the queue as it goes. */
  void move(int node, Queue<Resident> objects) {
    while (!objects.isEmpty()) {
      SavedObjects part = SavedObjects.firstPart(objects.iterator(), true, codec);
      List<Resident.Steering> steering = new ArrayList<>();
      while (steering.size() < part.objects().size()) {
        steering.add(Objects.requireNonNull(objects.remove().steering()));
      }
      send(node, new ForHost(self, part, steering));
    }
  }

  /** Whether a new object, and what it and its creator may send each other, travel without loss. */
  boolean canBeBornApart(Class<?> creator, Class<?> child, Payload birth) {
    return takesMessagesFromAfar(creator)
        && takesMessagesFromAfar(child)
        && SavedObjects.travelsWhole(birth, codec);
  }

  private boolean takesMessagesFromAfar(Class<?> object) {
    return openToOtherNodes.computeIfAbsent(
        object, type -> new MessageTypes(codec.allowed).travelWhole(type));
  }

  /** Waits until the links hold little that their nodes have not read, or the attempt has ended. */
  void awaitLinks() {
    long most =
        Math.max(LEAST_BACKLOG, Runtime.getRuntime().maxMemory() / HEAP_SHARE / unread.length);
    exchange.awaitBacklog(most, this::hasEnded);
  }

  private synchronized boolean hasEnded() {
    return ended != null;
  }

  /** Waits until the other nodes have read all that was sent. */
  synchronized void awaitRead() {
    for (int node = 0; node < unread.length; node++) {
      awaitUnread(node, 0);
    }
  }

  /** The objects that have come to this node. */
  synchronized List<Resident> takeArrived() {
    List<Resident> taken = Extension.apply(extension, arrived, run);
    extension.clear();
    arrived = new ArrayList<>();
    return taken;
  }

  /** Called on the network's thread. */
  void received(Message message) {
    if (message instanceof ForDisk part) {
      disk.accept(part.objects);
      acknowledge(part.from);
      return;
    }
    synchronized (this) {
      if (message instanceof Read read) {
        unread[read.by]--;
        notifyAll();
      } else if (ended == null && message instanceof ForHost part) {
        reader.execute(() -> read(part.from, () -> take(part)));
      } else if (ended == null && message instanceof ForLaterEnd later) {
        reader.execute(() -> read(later.from, () -> take(later.part)));
      }
    }
  }

  /** Throws the cause at whoever is waiting to send, now or later. */
  synchronized void end(RuntimeException cause) {
    ended = ended != null ? ended : cause;
    arrived = new ArrayList<>();
    reader.shutdown();
    notifyAll();
  }

  private void read(int from, Runnable taking) {
    try {
      taking.run();
      acknowledge(from);
    } catch (RuntimeException | Error failure) {
      faults.accept(failure);
    }
  }

  private void take(ForHost part) {
    List<Resident> objects = new ArrayList<>(part.objects.restore(factories, codec));
    for (int at = 0; at < part.steering.size(); at++) {
      Resident plain = objects.get(at);
      objects.set(at, new Resident(plain.state(), plain.pending(), part.steering.get(at)));
    }
    synchronized (this) {
      arrived.addAll(objects);
    }
  }

  private void take(byte[] part) {
    Extension read = codec.decode(part, Extension.class);
    synchronized (this) {
      extension.add(read);
    }
  }

  private void acknowledge(int node) {
    exchange.send(node, NodePartition.encode(new Read(self), codec));
  }

  private void send(int node, Message message) {
    synchronized (this) {
      awaitUnread(node, MOST_UNREAD - 1);
      unread[node]++;
    }
    try {
      exchange.send(node, NodePartition.encode(message, codec));
    } catch (CodecException refused) {
      throw new SimulationException("An object's state cannot travel: " + refused.getMessage());
    }
  }

  private synchronized void awaitUnread(int node, int most) {
    try {
      while (ended == null && unread[node] > most) {
        wait();
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new SimulationException("The run was abandoned", interrupted);
    }
    if (ended != null) {
      throw ended;
    }
  }
}
