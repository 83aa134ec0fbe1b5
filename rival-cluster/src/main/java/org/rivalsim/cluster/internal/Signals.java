package org.rivalsim.cluster.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rivalsim.SimulationException;
import org.rivalsim.cluster.internal.codec.Codec;
import org.rivalsim.cluster.internal.codec.CodecException;
import org.rivalsim.cluster.internal.codec.Packer;
import org.rivalsim.cluster.internal.codec.Unpacker;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Payload;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.event.Signal;
import org.rivalsim.parallel.internal.metaobject.AntiMessage;
import org.rivalsim.parallel.internal.transport.Batch;

/**
 * Batches as bytes. An anti-message points at its request, so the receiving node remembers each
 * request that may yet be cancelled, until GVT passes it. One thread reads; any may write.
 */
final class Signals {
  private static final int CERTAIN = 0;
  private static final int SPECULATIVE = 1;
  private static final int ANTI_MESSAGE = 2;
  private static final int OTHER = 3;

  /** Added to the kind of a request whose depth, priority and n are not all 0. */
  private static final int TIED = 4;

  private static final int BYTES_PER_SIGNAL = 24;
  private static final int FIRST_SWEEP = 4096;

  /** A batch and the lane that it is for. */
  record Addressed(int lane, Batch batch) {}

  /** Unique among live requests, since an anti-message precedes whatever takes the place. */
  private record Key(long target, long sender, long sendTime, int n) {
    Key(Request request) {
      this(keyOf(request.target), keyOf(request.sender), request.sendTime, request.n);
    }
  }

  private final Map<Key, Request> cancellable = new HashMap<>();
  private int nextSweep = FIRST_SWEEP;

  /** An object whose creation is being undone may have a successor with its id on another lane. */
  private static long keyOf(Address<?> object) {
    return object.isDeclared() ? object.id : object.exactHash();
  }

  /** A frame that begins with a number, by which the reader knows it. */
  static byte[] write(List<Addressed> batches, int first, Codec codec) {
    int signals = 0;
    for (Addressed addressed : batches) {
      signals += 1 + addressed.batch.signals().size();
    }
    return Packer.write(codec, first, BYTES_PER_SIGNAL * signals, out -> write(batches, out));
  }

  private static void write(List<Addressed> batches, Packer out) throws IOException {
    out.number(batches.size());
    for (Addressed addressed : batches) {
      out.number(addressed.lane);
      out.number(addressed.batch.round());
      Batch.Promise promise = addressed.batch.promise();
      out.number(promise == null ? 0 : promise.earned() ? 2 : 1);
      if (promise != null) {
        out.number(promise.lane());
        out.number(promise.time());
      }
      out.number(addressed.batch.signals().size());
      long base = promise == null ? 0 : promise.time();
      for (Signal signal : addressed.batch.signals()) {
        write(signal, base, out);
      }
    }
  }

  /** Times are written as their distance from a base, which is near and so makes them short. */
  private static void write(Signal signal, long base, Packer out) throws IOException {
    if (signal instanceof Request request) {
      try {
        pack(request, base, out);
      } catch (CodecException refused) {
        throw new SimulationException(
            "Object '%s' sent '%s', on another node, a %s that cannot travel: %s"
                .formatted(
                    request.sender.name(),
                    request.target.name(),
                    (request.message instanceof Payload.Parcel parcel
                            ? parcel.content
                            : request.message)
                        .getClass()
                        .getSimpleName(),
                    refused.getMessage()));
      }
    } else if (signal instanceof AntiMessage anti) {
      out.number(ANTI_MESSAGE);
      out.number(keyOf(anti.request.target));
      out.number(keyOf(anti.request.sender));
      out.number(anti.request.sendTime);
      out.number(anti.request.n);
    } else {
      out.number(OTHER);
      out.encoded(signal);
    }
  }

  private static void pack(Request request, long base, Packer out) throws IOException {
    boolean tied = (request.depth | request.priority | request.n) != 0;
    out.number((request.speculative ? SPECULATIVE : CERTAIN) + (tied ? TIED : 0));
    out.number(request.sendTime - base);
    out.address(request.target);
    out.number(request.arrival - request.sendTime);
    if (tied) {
      out.number(request.depth);
      out.number(request.priority);
      out.number(request.n);
    }
    out.address(request.sender);
    out.message(request.message);
  }

  private static Request unpack(int kind, long base, Unpacker in) throws IOException {
    boolean tied = kind >= TIED;
    long sent = base + in.number();
    Address<?> target = in.address();
    long arrival = sent + in.number();
    int depth = tied ? in.integer() : 0;
    int priority = tied ? in.integer() : 0;
    int n = tied ? in.integer() : 0;
    Request request =
        new Request(target, arrival, depth, priority, sent, in.address(), n, in.message());
    request.speculative = kind % TIED == SPECULATIVE;
    return request;
  }

  /** Reads batches whose anti-messages {@link #connect} must then join to their requests. */
  static List<Addressed> read(Unpacker in) throws IOException {
    List<Addressed> batches = new ArrayList<>();
    for (int left = in.count(); left > 0; left--) {
      Addressed addressed =
          new Addressed(in.integer(), new Batch(in.number(), new ArrayList<>(), readPromise(in)));
      Batch.Promise promise = addressed.batch.promise();
      long base = promise == null ? 0 : promise.time();
      for (int signals = in.count(); signals > 0; signals--) {
        addressed.batch.signals().add(readSignal(base, in));
      }
      batches.add(addressed);
    }
    return batches;
  }

  private static Batch.@Nullable Promise readPromise(Unpacker in) {
    int kind = in.integer();
    return kind == 0 ? null : new Batch.Promise(in.integer(), in.number(), kind == 2);
  }

  private static Signal readSignal(long base, Unpacker in) throws IOException {
    int kind = in.integer();
    if (kind == OTHER) {
      return in.encoded(Signal.class);
    } else if (kind == ANTI_MESSAGE) {
      return new Cancellation(new Key(in.number(), in.number(), in.number(), in.integer()));
    }
    return unpack(kind, base, in);
  }

  /** Makes a batch fit for its lane. No request before {@code committed} can be cancelled now. */
  void connect(Batch batch, long committed) {
    batch.signals().replaceAll(this::connect);
    if (cancellable.size() >= nextSweep) {
      cancellable.values().removeIf(request -> request.arrival < committed);
      nextSweep = Math.max(FIRST_SWEEP, 2 * cancellable.size());
    }
  }

  private Signal connect(Signal signal) {
    if (signal instanceof Cancellation cancellation) {
      return new AntiMessage(
          Objects.requireNonNull(
              cancellable.remove(cancellation.key), "an anti-message for no request"));
    }
    if (signal instanceof Request request && request.speculative) {
      cancellable.put(new Key(request), request);
    }
    return signal;
  }

  /** An anti-message that has not found its request yet. */
  private static final class Cancellation extends Signal {
    private static final Address<?> UNKNOWN = new Address<>(0, 0, "", 0);

    final Key key;

    Cancellation(Key key) {
      super(UNKNOWN);
      this.key = key;
    }
  }
}
