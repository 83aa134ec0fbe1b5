package org.rivalsim.process;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rivalsim.Model;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.World;
import org.rivalsim.cluster.ClusterEngine;
import org.rivalsim.parallel.ParallelEngine;

class CheckpointTest {
  private static final int LONGEST_STORY = 20;

  /** The other tests' stories, each begun at many times, so that one moment finds every wait. */
  public record Anthology() implements Model {
    @Override
    public void build(World world) {
      List<Supplier<Story>> stories =
          List.of(
              PlainJavaTest.Values::new,
              PlainJavaTest.Loops::new,
              PlainJavaTest.Recursion::new,
              PlainJavaTest.Cleanup::new,
              PlainJavaTest.Construction::new,
              PlainJavaTest.Switches::new,
              PlainJavaTest.Derived::new,
              PlainJavaTest.Lambdas::new,
              PlainJavaTest.ManyReceivers::new,
              ResourceTest.Served::new,
              ResourceTest.Together::new,
              ResourceTest.EitherDesk::new,
              ResourceTest.Crowd::new,
              StoreTest.Buffer::new,
              StoreTest.Choosers::new,
              StoreTest.TwoStores::new,
              StoreTest.Tank::new,
              SiteTest.Bell::new,
              SiteTest.Joining::new,
              SiteTest.Deadline::new,
              SiteTest.Nagged::new,
              SiteTest.Stock::new,
              SiteTest.Deadlock::new);
      int count = 0;
      for (Supplier<Story> story : stories) {
        for (int time = 0; time < LONGEST_STORY; time++) {
          double beginning = 1_000 - time - 0.5;
          world.add("story-" + count++, () -> begunAt(beginning, story.get()));
        }
      }
    }

    private static Story begunAt(double time, Story story) {
      story.beginning = time;
      return story;
    }
  }

  @Test
  void framesGoOnFromACheckpointInAnotherJvmAndToALaterEnd(@TempDir Path saved) {
    Simulation all = Simulation.of(new Anthology()).until(1_999);
    Result sequential = all.run();
    ClusterEngine engine = ClusterEngine.of(ParallelEngine.create().workers(1));
    all.until(1_000).run(engine.checkpoint(saved, 1_000));

    Result resumed = all.run(engine.nodes(2).resume(saved, 1_000));

    assertThat(resumed.digest()).isEqualTo(sequential.digest());
    assertThat(resumed.statistics().toMap()).isEqualTo(sequential.statistics().toMap());
    assertThat(resumed.warnings()).isNotEmpty().isEqualTo(sequential.warnings());
  }
}
