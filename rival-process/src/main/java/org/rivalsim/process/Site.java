package org.rivalsim.process;

import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.rivalsim.Ref;
import org.rivalsim.internal.object.Layered;
import org.rivalsim.process.internal.Waits;

/**
 * A place where processes run, with the resources that they share: a ward, a bank, a workshop.
 *
 * <p>A process is a plain method, started by {@link #spawn}. It runs alone until it waits, so it
 * may use the site's fields freely. Its local variables are state, as the fields are: they are
 * rolled back, and saved in checkpoints. Different sites share nothing, and run in parallel.
 *
 * <p>Things that are given the same name, at one site or at several, add up in the statistics.
 */
public abstract class Site extends Layered {
  /** Creates a site. Its fields may be initialised with {@link #resource} and the like. */
  @SuppressWarnings("this-escape") // The scheduler only keeps the reference.
  protected Site() {
    super(new Scheduler());
    scheduler().serve(this);
  }

  /** Spawns the first processes. It cannot itself wait. */
  @Override
  protected void start() {}

  /** Handles a message or a timer, and cannot wait. By default it puts it in the {@link #inbox}. */
  @Override
  protected void receive(Object message) {
    inbox().offer(message);
  }

  // Declared again so that the scheduler may call them.

  @Override
  protected boolean accepts(Object message) {
    return true;
  }

  @Override
  protected void finish() {}

  /** Starts a process at this time, once the caller waits or returns. */
  protected final SimProcess spawn(Runnable process) {
    return scheduler().spawn(null, Objects.requireNonNull(process, "process"));
  }

  /** The same, with a name for messages and traces. Without one, it is called after its method. */
  protected final SimProcess spawn(String name, Runnable process) {
    return scheduler().spawn(name, Objects.requireNonNull(process, "process"));
  }

  /**
   * Lets an entity travel to another site and go on there, as a process that starts after a delay.
   * What the lambda captures is handed over as a message is, and must not include this site.
   *
   * <pre>{@code
   * spawnAt(neighbour, 30, (Hospital there) -> there.treat(patient));
   * }</pre>
   */
  protected final <S extends Site> void spawnAt(
      Ref<Object> site, double delay, Consumer<S> process) {
    send(site, Arrival.of(process), Checks.time("a delay", delay));
    if (scheduler().isTraced()) {
      scheduler().activities().departed(site.name(), delay);
    }
  }

  /** Lets time pass for the calling process. An infinite delay lasts until it is interrupted. */
  @Waits
  protected final void delay(double duration) {
    scheduler().waiter("delay()").delay(duration);
  }

  /** A wait that is over this long after now, for {@link #anyOf} and {@link #allOf}. */
  protected final Wait timeout(double duration) {
    return new Timeout(scheduler(), Checks.time("a timeout", duration));
  }

  /**
   * Waits until one of these happens, and returns it. The others are withdrawn and take nothing. If
   * several can happen at once, the first of them does.
   */
  @Waits
  protected final Wait anyOf(Wait... waits) {
    return scheduler()
        .waiter("anyOf()")
        .await(WaitGroup.any(scheduler(), waits), Double.POSITIVE_INFINITY, Reply.WINNER);
  }

  /**
   * Waits until all of these have happened. The {@link Claim}s among them are granted together, so
   * that none is held while another is missing.
   */
  @Waits
  protected final void allOf(Wait... waits) {
    allOf(Double.POSITIVE_INFINITY, waits);
  }

  /** The same, but gives up after a time and returns false. What happened by then stays done. */
  @Waits
  protected final boolean allOf(double patience, Wait... waits) {
    return scheduler().waiter("allOf()").happens(WaitGroup.all(scheduler(), waits), patience);
  }

  /**
   * Does this much work while it holds all the claims, and gives them back. If one is preempted, it
   * gives back the others, waits for them all again and does the rest of the work. Any other {@link
   * Interrupt} is thrown, and says how much of the work remains.
   *
   * <pre>{@code
   * useResuming(10, machine.claim(priority), operator.claim(priority));
   * }</pre>
   *
   * @param claims say which units to ask for, and are granted together as in {@link #allOf}
   */
  @Waits
  protected final void useResuming(double duration, Claim... claims) {
    scheduler()
        .waiter("useResuming()")
        .happens(
            new ResumingService(scheduler(), Checks.time("a duration", duration), claims),
            Double.POSITIVE_INFINITY);
  }

  /** Creates a resource with this many units. */
  protected final Resource resource(String name, int capacity) {
    return new Resource(scheduler(), name, capacity);
  }

  /** Creates a store that is never full. */
  protected final <T> Store<T> store(String name) {
    return store(name, Integer.MAX_VALUE);
  }

  /** Creates a store with room for this many items. */
  protected final <T> Store<T> store(String name, int capacity) {
    return new Store<>(scheduler(), name, capacity);
  }

  /** Creates a container that holds {@code level} to begin with. Its capacity may be infinite. */
  protected final Container container(String name, double capacity, double level) {
    return new Container(scheduler(), name, capacity, level);
  }

  /** Creates a signal. */
  protected final Signal signal(String name) {
    return new Signal(scheduler(), name);
  }

  /** Creates a condition on this site's state. The test must change nothing. */
  protected final Condition condition(String name, BooleanSupplier test) {
    return new Condition(scheduler(), name, test);
  }

  /**
   * The messages that have come and that no process has taken, unless {@link #receive} is
   * overridden.
   */
  protected final Store<Object> inbox() {
    return scheduler().inbox();
  }

  private Scheduler scheduler() {
    return (Scheduler) layerOf(this);
  }
}
