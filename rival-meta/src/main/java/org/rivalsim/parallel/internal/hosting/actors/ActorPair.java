package org.rivalsim.parallel.internal.hosting.actors;

import org.apache.pekko.actor.typed.ActorRef;
import org.rivalsim.internal.rollback.Restoration;
import org.rivalsim.parallel.Hosting;
import org.rivalsim.parallel.internal.metaobject.MetaObject;
import org.rivalsim.parallel.internal.metaobject.Pairing;
import org.rivalsim.parallel.internal.metaobject.Turn;

/**
 * The actors hosting: a MetaObject and its object are two actors, and a turn is three messages.
 * Both are guests of their lane's thread, which runs them until they have nothing left to say.
 */
final class ActorPair extends Pairing {
  private final PairHost host;
  private final ActorRef<MetaActor.Command> metaActor;
  private final ActorRef<ObjectActor.Command> objectActor;

  ActorPair(MetaObject meta, PairHost host) {
    this.host = host;
    metaActor = host.spawn(new MetaActor(meta, host.abort));
    objectActor = host.spawn(new ObjectActor(meta.state(), metaActor, host.abort));
  }

  @Override
  public Hosting hosting() {
    return Hosting.ACTORS;
  }

  @Override
  protected void toMetaObject(MetaObject meta, Turn turn) {
    metaActor.tell(new MetaActor.Handle(turn));
    host.runActors();
  }

  @Override
  protected void toMetaObject(MetaObject meta, MetaObject.Command command) {
    metaActor.tell(new MetaActor.Obey(command));
    host.runActors();
  }

  @Override
  protected void toObject(MetaObject meta, Turn turn) {
    objectActor.tell(new ObjectActor.Execute(turn));
  }

  @Override
  protected void toObject(MetaObject meta, Restoration restoration) {
    objectActor.tell(new ObjectActor.Restore(restoration));
  }

  @Override
  protected void release() {
    host.stop(metaActor);
    host.stop(objectActor);
  }
}
