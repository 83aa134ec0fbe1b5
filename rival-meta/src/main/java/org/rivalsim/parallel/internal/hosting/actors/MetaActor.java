package org.rivalsim.parallel.internal.hosting.actors;

import java.util.function.Consumer;
import org.rivalsim.parallel.internal.metaobject.MetaObject;
import org.rivalsim.parallel.internal.metaobject.Turn;

/** A MetaObject as an actor. */
final class MetaActor extends Guarded<MetaActor.Command> {
  sealed interface Command {}

  /** From the lane: the object's requests of one window. */
  record Handle(Turn turn) implements Command {}

  /** From the lane: anything else. */
  record Obey(MetaObject.Command command) implements Command {}

  /** From the object: what it has done. */
  record Completed(Turn turn) implements Command {}

  private final MetaObject meta;

  MetaActor(MetaObject meta, Consumer<Throwable> abort) {
    super(abort);
    this.meta = meta;
  }

  @Override
  void onCommand(Command command) {
    if (command instanceof Handle handle) {
      meta.handle(handle.turn);
    } else if (command instanceof Completed completed) {
      meta.completed(completed.turn);
    } else if (command instanceof Obey obey) {
      meta.onCommand(obey.command);
    }
  }
}
