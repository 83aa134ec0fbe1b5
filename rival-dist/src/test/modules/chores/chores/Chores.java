package chores;

import java.util.ArrayDeque;

/** Has state that Rival must copy, and a method in which a process waits. */
public final class Chores {
  private final ArrayDeque<Integer> done = new ArrayDeque<>();

  public int twice(Runnable chore) {
    for (int i = 0; i < 2; i++) {
      chore.run();
      done.add(i);
    }
    return done.size();
  }
}
