package org.rivalsim.parallel.internal.hosting.actors;

import java.util.function.Consumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.internal.rollback.Restoration;
import org.rivalsim.parallel.Hosting;
import org.rivalsim.parallel.internal.metaobject.MetaObject;
import org.rivalsim.parallel.internal.metaobject.ObjectHandle;

/**
 * The actors hosting: a MetaObject and its object are two actors, and every call is a message. Both
 * are guests of their lane's thread, which runs them until they have nothing left to say.
 */
final class ActorPair extends ObjectHandle {
  private final PairHost host;
  private final ActorRef<MetaActor.Command> metaActor;
  private final ActorRef<ObjectActor.Command> objectActor;

  ActorPair(MetaObject meta, ObjectState state, PairHost host) {
    super(meta, state);
    this.host = host;
    metaActor = host.spawn(new MetaActor(meta, host.abort));
    objectActor = host.spawn(new ObjectActor(state, metaActor, host.abort));
  }

  @Override
  public Hosting hosting() {
    return Hosting.ACTORS;
  }

  @Override
  public void deliver(Request request) {
    metaActor.tell(new MetaActor.Handle(request));
    host.thread.runGuests();
  }

  @Override
  public void withMetaObject(Consumer<MetaObject> action) {
    metaActor.tell(new MetaActor.Visit(action));
    host.thread.runGuests();
  }

  @Override
  public void withObject(Consumer<ObjectState> action) {
    objectActor.tell(new ObjectActor.Visit(action));
    host.thread.runGuests();
  }

  @Override
  public ObjectState release() {
    host.stop(metaActor);
    host.stop(objectActor);
    return state;
  }

  @Override
  protected void execute(Request request, boolean safe, boolean saveFirst) {
    objectActor.tell(new ObjectActor.Execute(request, safe, saveFirst));
  }

  @Override
  protected void executeWithoutReply(Request request) {
    objectActor.tell(new ObjectActor.ExecuteWithoutReply(request, meta.lane(), meta.group));
  }

  @Override
  protected void restore(Restoration restoration) {
    objectActor.tell(new ObjectActor.Restore(restoration));
  }
}
