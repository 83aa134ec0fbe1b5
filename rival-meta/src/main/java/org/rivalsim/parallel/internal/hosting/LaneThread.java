package org.rivalsim.parallel.internal.hosting;

import java.util.ArrayDeque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rivalsim.parallel.internal.lane.Lane;

/**
 * The thread of one lane. Between two slices of the lane's work it runs what other threads have
 * sent it. It also runs its guests: the actors to which it has just written. So a hop to a
 * MetaObject or an object wakes no other thread, and finds its data in the cache.
 */
public final class LaneThread extends Thread implements Executor {
  /**
   * Waking a parked thread takes longer than a GVT round, so an idle lane with a core of its own
   * first waits awake.
   */
  private static final long AWAKE_NANOS = 1_000_000;

  /** How long an idle lane waits for a promise from another node before it turns to a round. */
  private static final long PATIENCE_AMONG_NODES = 10_000_000;

  /** A busy lane reads the sockets this often. */
  private static final long POLL_NANOS = 500_000;

  private static final int SPINS_PER_YIELD = 256;
  private static final int POLLS_PER_YIELD = 4;
  private static final int MAIL_PASSES = 4;
  private static final AtomicInteger NUMBERS = new AtomicInteger();

  /** A task, with those that were sent before it. */
  private static final class Mail {
    final Runnable task;
    @Nullable Mail other;

    Mail(Runnable task) {
      this.task = task;
    }
  }

  /** The one word that other cores write, with cache lines of its own on both sides. */
  private static final int MIDDLE = 32;

  private final AtomicReferenceArray<@Nullable Mail> mailbox =
      new AtomicReferenceArray<>(2 * MIDDLE);
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
  private final Consumer<Throwable> abort;
  private final long awakeNanos;

  private volatile boolean parked;
  private volatile boolean retired;

  @SuppressWarnings("NullAway.Init") // Made by the thread itself, away from other threads' data.
  private ArrayDeque<Runnable> guests;

  private @Nullable Lane lane;

  /** Null in a run that has no other node. */
  private @Nullable Sockets sockets;

  private long polled;

  /** A fault in any task goes to {@code abort}, and ends the thread. */
  LaneThread(Consumer<Throwable> abort, boolean hasCore) {

    super("rival-lane-" + NUMBERS.getAndIncrement());
    this.abort = abort;

    awakeNanos = hasCore ? AWAKE_NANOS : 0;
    setDaemon(true);
  }

  /** From a task: the lane that is to work between tasks. */
  void workOn(Lane own, @Nullable Sockets network) {
    lane = own;
    sockets = network;
  }

  /** Any thread may call it. The tasks of one sender run in order. */
  @Override
  public void execute(Runnable task) {
    Mail mail = new Mail(task);
    // The mailbox is nearly always empty, and guessing so saves fetching its cache line twice.
    while (!mailbox.compareAndSet(MIDDLE, mail.other, mail)) {
      mail.other = mailbox.get(MIDDLE);
    }
    if (parked) {
      LockSupport.unpark(this);
    }
  }

  private boolean hasMail() {
    return mailbox.getOpaque(MIDDLE) != null;
  }

  /** Only this thread may call it. */
  public void host(Runnable guest) {
    guests.addLast(guest);
  }

  /** Runs the actors to which this thread has written, and those to which they write. */
  public void runGuests() {
    for (Runnable guest; (guest = guests.pollFirst()) != null; ) {
      guest.run();
    }
  }

  /** Ends the thread after what it is doing. */
  CompletableFuture<Boolean> retire() {
    retired = true;
    LockSupport.unpark(this);
    return ended;
  }

  @Override
  public void run() {
    guests = new ArrayDeque<>();
    try {
      while (!retired) {
        if (!step()) {
          idle();
        }
      }
    } catch (Throwable fault) {
      abort.accept(fault);
    } finally {
      try {
        runGuests(); // An actor that is left waiting here could never be stopped.
      } finally {
        lane = null;
        ended.complete(true);
      }
    }
  }

  private boolean step() {
    // A round passes through this mailbox several times, and must not wait a slice for each.
    for (int pass = 0; pass < MAIL_PASSES && hasMail(); pass++) {
      Mail oldest = null;
      for (Mail mail = mailbox.getAndSet(MIDDLE, null), older; mail != null; mail = older) {
        older = mail.other;
        mail.other = oldest;
        oldest = mail;
      }
      for (Mail mail = oldest; mail != null && !retired; mail = mail.other) {
        mail.task.run();
        runGuests();
      }
    }
    boolean more = !retired && lane != null && lane.work();
    runGuests();
    if (more && sockets != null && System.nanoTime() - polled > POLL_NANOS) {
      poll(sockets);
    }
    return more;
  }

  @SuppressWarnings("ThreadPriorityCheck") // The compiler may need this core.
  private void idle() {
    long began = System.nanoTime();
    for (int spins = 1; !hasMail() && !retired; spins++) {
      if (sockets == null && spins % SPINS_PER_YIELD != 0) {
        onSpinWait();
      } else if (System.nanoTime() - began >= awakeNanos) {
        awaitMail(sockets == null ? 0 : began + PATIENCE_AMONG_NODES - System.nanoTime());
      } else if (sockets != null && spins % POLLS_PER_YIELD != 0) {
        poll(sockets);
      } else {
        Thread.yield();
      }
    }
  }

  private void poll(Sockets network) {
    network.poll();
    runGuests();
    polled = System.nanoTime();
  }

  /** Waits for mail, for as long as the lane is patient. After that the lane rests first. */
  private void awaitMail(long patience) {
    if (lane != null && patience <= 0) {
      lane.rest();
      runGuests();
    }
    Runnable park =
        () -> {
          parked = true;
          if (mailbox.get(MIDDLE) == null) {
            LockSupport.parkNanos(this, patience > 0 ? patience : Long.MAX_VALUE);
          }
          parked = false;
        };
    if (sockets == null) {
      park.run();
    } else {
      sockets.whileAway(park);
    }
    interrupted(); // A model may have set the flag, which would keep park from waiting.
  }
}
