package org.rivalsim.parallel.internal.hosting.actors;

import com.typesafe.config.Config;
import java.util.ArrayDeque;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.dispatch.Envelope;
import org.apache.pekko.dispatch.MailboxType;
import org.apache.pekko.dispatch.MessageQueue;
import org.apache.pekko.dispatch.ProducesMessageQueue;
import org.jspecify.annotations.Nullable;
import scala.Option;

/**
 * The mailbox of an actor in a pair. Only its lane's thread writes to it and runs it, so it needs
 * no atomic operation, and it seldom holds more than one message.
 */
public final class GuestMailbox implements MailboxType, ProducesMessageQueue<MessageQueue> {
  /** Declared in reference.conf. */
  static final Props PROPS = GuestDispatcher.PROPS.withMailboxFromConfig("rival.guest-mailbox");

  /** Pekko asks for this signature. */
  public GuestMailbox(ActorSystem.Settings settings, Config config) {}

  @Override
  public MessageQueue create(Option<ActorRef> owner, Option<ActorSystem> system) {
    return new Queue();
  }

  private static final class Queue implements MessageQueue {
    private @Nullable Envelope first;
    private @Nullable ArrayDeque<Envelope> rest;

    @Override
    public void enqueue(ActorRef receiver, Envelope envelope) {
      if (first == null) {
        first = envelope;
      } else {
        rest = rest != null ? rest : new ArrayDeque<>(2);
        rest.addLast(envelope);
      }
    }

    @Override
    public @Nullable Envelope dequeue() {
      Envelope taken = first;
      first = rest == null ? null : rest.pollFirst();
      return taken;
    }

    @Override
    public int numberOfMessages() {
      return (first == null ? 0 : 1) + (rest == null ? 0 : rest.size());
    }

    @Override
    public boolean hasMessages() {
      return first != null;
    }

    /** What is left belongs to a run that has ended. */
    @Override
    public void cleanUp(ActorRef owner, MessageQueue deadLetters) {
      first = null;
      rest = null;
    }
  }
}
