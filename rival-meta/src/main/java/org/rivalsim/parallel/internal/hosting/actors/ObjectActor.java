package org.rivalsim.parallel.internal.hosting.actors;

import java.util.function.Consumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.internal.rollback.Restoration;
import org.rivalsim.parallel.internal.metaobject.Turn;

/** A simulation object as an actor. It does what its MetaObject says. */
final class ObjectActor extends Guarded<ObjectActor.Command> {
  sealed interface Command {}

  record Execute(Turn turn) implements Command {}

  record Restore(Restoration restoration) implements Command {}

  private final ObjectState state;
  private final ActorRef<MetaActor.Command> meta;

  ObjectActor(ObjectState state, ActorRef<MetaActor.Command> meta, Consumer<Throwable> abort) {
    super(abort);
    this.state = state;
    this.meta = meta;
  }

  @Override
  void onCommand(Command command) {
    if (command instanceof Execute execute) {
      execute.turn.runOn(state);
      meta.tell(new MetaActor.Completed(execute.turn));
    } else if (command instanceof Restore restore) {
      restore.restoration.applyTo(state);
    }
  }
}
