package org.rivalsim.process;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rivalsim.process.internal.Waits;

/**
 * Items that processes put in and take out, oldest first.
 *
 * <p>A taker can choose by a filter or by a key. A filter is shown each item at most once, so its
 * answer must not change, and a call costs as much as the items or takers that it passes over. A
 * {@link #keyedBy key} is found at once, however long the lines.
 *
 * <p>It records {@code NAME.level}, {@code .line}, {@code .wait} and {@code .gaveUp}. One with a
 * capacity also records {@code .utilization}, and the line for room under {@code NAME.room}.
 *
 * @param <T> the items
 */
public final class Store<T> extends Facility {
  private final int capacity;
  private final @Nullable Meter room;
  private final Line<Item<T>> items = new Line<>();
  private final Line<Taking<T>> takers = new Line<>();
  private final Line<Putting<T>> putters = new Line<>();
  private final KeyedLines<Tag<T>> itemsByKey = new KeyedLines<>();
  private final KeyedLines<Taking<T>> takersByKey = new KeyedLines<>();
  private @Nullable Function<? super T, ?> keyOf;
  private int waiting;

  Store(Scheduler scheduler, String name, int capacity) {
    super(scheduler, Meter.Kind.STORE, name);
    if (capacity < 1) {
      throw Checks.refusal("the capacity of " + this + " must be 1 or more, not " + capacity);
    }
    this.capacity = capacity;
    boolean bounded = capacity < Integer.MAX_VALUE;
    room = bounded ? scheduler.meter(Meter.Kind.ROOM, name + ".room") : null;
    meter.use(0, 0, 0, bounded ? capacity : 0);
  }

  /**
   * Gives each item a key, for {@link #takeByKey}. Keys are compared by {@code equals}.
   *
   * @return this store
   */
  public Store<T> keyedBy(Function<? super T, ?> key) {
    if (keyOf != null || !items.isEmpty()) {
      throw Checks.misuse(this + " is in use: give it its key where it is created");
    }
    keyOf = Objects.requireNonNull(key, "key");
    return this;
  }

  /** Adds an item, and waits for room if need be. While there is room, any code may call this. */
  @Waits
  public void put(T item) {
    ProcessState process = scheduler.waiterIfAny();
    if (process != null && room != null) {
      process.happens(putting(item), Double.POSITIVE_INFINITY);
    } else if (!offer(item)) {
      throw scheduler.cannotWait("put() into the full " + this);
    }
  }

  /** Adds an item if there is room, and says whether there was. */
  public boolean offer(T item) {
    requireItem(item);
    if (items.size() >= capacity) {
      return false;
    }
    add(item, null);
    return true;
  }

  /** Waits for an item, and takes it. */
  @Waits
  public T take() {
    return scheduler.waiter("take()").await(taking(), Double.POSITIVE_INFINITY, Reply.ITEM);
  }

  /** Waits at most this long for an item. */
  @Waits
  public Optional<T> take(double patience) {
    return scheduler.waiter("take()").await(taking(), patience, Reply.OPTIONAL_ITEM);
  }

  /** Waits for an item that passes the filter. It holds up nobody who wants another. */
  @Waits
  public T take(Predicate<? super T> filter) {
    return scheduler.waiter("take()").await(taking(filter), Double.POSITIVE_INFINITY, Reply.ITEM);
  }

  /** Waits at most this long for an item that passes the filter. */
  @Waits
  public Optional<T> take(Predicate<? super T> filter, double patience) {
    return scheduler.waiter("take()").await(taking(filter), patience, Reply.OPTIONAL_ITEM);
  }

  /** Waits for an item with this {@link #keyedBy key}. */
  @Waits
  public T takeByKey(Object key) {
    return scheduler
        .waiter("takeByKey()")
        .await(takingByKey(key), Double.POSITIVE_INFINITY, Reply.ITEM);
  }

  /** Takes the oldest item if there is one. Any code may call this. */
  public Optional<T> poll() {
    Item<T> oldest = items.first();
    return oldest == null ? Optional.empty() : Optional.of(remove(oldest));
  }

  /** A {@link #put} that is not yet waited for. */
  public Wait putting(T item) {
    requireItem(item);
    return new Putting<>(this, item);
  }

  /** A {@link #take()} that is not yet waited for. */
  public Taking<T> taking() {
    return new Taking<>(this, null, null);
  }

  /** A {@link #take(Predicate)} that is not yet waited for. */
  public Taking<T> taking(Predicate<? super T> filter) {
    return new Taking<>(this, Objects.requireNonNull(filter, "filter"), null);
  }

  /** A {@link #takeByKey} that is not yet waited for. */
  public Taking<T> takingByKey(Object key) {
    if (keyOf == null) {
      throw Checks.misuse(this + " has no keys: call keyedBy() where it is created");
    }
    return new Taking<>(this, null, Objects.requireNonNull(key, "key"));
  }

  /** The number of items in it. */
  public int size() {
    return items.size();
  }

  /** The number of takers that wait. */
  public int waiting() {
    return waiting;
  }

  private void requireItem(@Nullable T item) {
    if (item == null) {
      throw Checks.refusal(this + " cannot hold null");
    }
  }

  /** Keeps the invariant that no taker in line wants an item in the store. */
  private void add(T value, @Nullable ProcessState waited) {
    if (scheduler.isTraced()) {
      scheduler.activities().put(this, value, waited);
    }
    Object key = keyOf == null ? null : keyOf.apply(value);
    Taking<T> taker = firstWhoWants(value, key);
    if (taker != null) {
      taker.leave();
      taker.item = value;
      if (scheduler.isTraced()) {
        scheduler.activities().took(this, value, taker.waiter);
      }
      taker.complete();
      return;
    }
    Item<T> item = new Item<>(value);
    items.add(item);
    if (key != null) {
      item.tag = new Tag<>(item, key);
      itemsByKey.add(key, item.tag);
    }
    meter.use(0, 1, 0, 0);
  }

  private @Nullable Taking<T> firstWhoWants(T value, @Nullable Object key) {
    Taking<T> byKey = key == null ? null : takersByKey.first(key);
    for (Taking<T> taker = takers.first();
        taker != null && (byKey == null || taker.order < byKey.order);
        taker = takers.after(taker)) {
      if (taker.wants(value)) {
        return taker;
      }
    }
    return byKey;
  }

  private @Nullable Item<T> oldestFor(Taking<T> taker) {
    if (taker.key != null) {
      Tag<T> tag = itemsByKey.first(taker.key);
      return tag == null ? null : tag.item;
    }
    Item<T> item = items.first();
    while (item != null && !taker.wants(item.value)) {
      item = items.after(item);
    }
    return item;
  }

  private T remove(Item<T> item) {
    items.remove(item);
    if (scheduler.isTraced()) {
      scheduler.activities().took(this, item.value, null);
    }
    if (item.tag != null) {
      itemsByKey.remove(item.tag.key, item.tag);
    }
    meter.use(1, 0, 0, 0);
    while (items.size() < capacity && !putters.isEmpty()) {
      Putting<T> putter = Objects.requireNonNull(putters.poll());
      ProcessState process = putter.waiter;
      putter.complete(); // First, so that it cannot hand the item to its own any-of.
      add(putter.item, process);
    }
    return item.value;
  }

  private static final class Item<T> extends Line.Entry {
    final T value;
    @Nullable Tag<T> tag;

    Item(T value) {
      this.value = value;
    }
  }

  /** An item's place in the line of its key. */
  private static final class Tag<T> extends Line.Entry {
    final Item<T> item;
    final Object key;

    Tag(Item<T> item, Object key) {
      this.item = item;
      this.key = key;
    }
  }

  /**
   * A wait for an item of a store.
   *
   * @param <T> the item
   */
  public static final class Taking<T> extends Wait {
    private final Store<T> store;
    private final @Nullable Predicate<? super T> filter;
    private final @Nullable Object key;
    @Nullable T item;

    private Taking(Store<T> store, @Nullable Predicate<? super T> filter, @Nullable Object key) {
      super(store.scheduler);
      this.store = store;
      this.filter = filter;
      this.key = key;
    }

    /** The item that was taken, once this has {@link #happened}. */
    public T item() {
      if (item == null) {
        throw Checks.misuse("nothing was taken from " + store + ": ask happened() first");
      }
      return item;
    }

    private boolean wants(T value) {
      return filter == null || filter.test(value);
    }

    @Override
    boolean tryNow(ProcessState process) {
      Item<T> found = store.oldestFor(this);
      if (found != null) {
        item = store.remove(found);
      }
      return found != null;
    }

    @Override
    void enter(ProcessState process) {
      order = scheduler.nextSerial();
      store.waiting++;
      if (key == null) {
        store.takers.add(this);
      } else {
        store.takersByKey.add(key, this);
      }
    }

    @Override
    void leave() {
      store.waiting--;
      if (key == null) {
        store.takers.remove(this);
      } else {
        store.takersByKey.remove(key, this);
      }
    }

    @Override
    Meter meter() {
      return store.meter;
    }

    @Override
    public String toString() {
      return store.toString();
    }
  }

  private static final class Putting<T> extends Wait {
    private final Store<T> store;
    final T item;

    Putting(Store<T> store, T item) {
      super(store.scheduler);
      this.store = store;
      this.item = item;
    }

    @Override
    boolean tryNow(ProcessState process) {
      return store.offer(item);
    }

    @Override
    void enter(ProcessState process) {
      store.putters.add(this);
    }

    @Override
    void leave() {
      store.putters.remove(this);
    }

    @Override
    @Nullable Meter meter() {
      return store.room;
    }

    @Override
    public String toString() {
      return "room in " + store;
    }
  }
}
