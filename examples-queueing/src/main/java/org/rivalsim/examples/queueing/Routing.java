package org.rivalsim.examples.queueing;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rivalsim.RandomStream;
import org.rivalsim.Ref;

/** Where jobs go next, by chance. What the probabilities leave over leaves the network. */
public final class Routing {
  /** Every job leaves. */
  public static final Routing EXIT = new Routing(List.of(), 0);

  /** Thirds written as decimals, and their sum, must not be an error or a leak. */
  private static final double ROUNDING = 1e-9;

  private record Branch(Ref<Job> target, double upTo) {}

  private final List<Branch> branches;
  private final double total;

  private Routing(List<Branch> branches, double total) {
    this.branches = branches;
    this.total = total;
  }

  /** Every job goes to one place. */
  public static Routing to(Ref<Job> target) {
    return EXIT.or(target, 1);
  }

  /** This routing with one more branch. */
  public Routing or(Ref<Job> target, double probability) {
    double sum = total + probability;
    if (!(probability >= 0) || sum > 1 + ROUNDING) {
      throw new IllegalArgumentException("the probabilities sum to " + (float) sum + ", past 1");
    }
    List<Branch> more = new ArrayList<>(branches);
    more.add(new Branch(target, sum > 1 - ROUNDING ? 1 : sum));
    return new Routing(List.copyOf(more), sum);
  }

  /** The places to which a job may go. */
  public List<Ref<Job>> targets() {
    return branches.stream().map(Branch::target).toList();
  }

  /** Draws a place; null if the job leaves. */
  @Nullable Ref<Job> choose(RandomStream random) {
    double draw = random.nextDouble();
    for (Branch branch : branches) {
      if (draw < branch.upTo()) {
        return branch.target();
      }
    }
    return null;
  }
}
