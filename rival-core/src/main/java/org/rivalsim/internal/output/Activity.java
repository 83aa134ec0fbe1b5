package org.rivalsim.internal.output;

import java.util.List;

/**
 * One thing that an object or one of its processes did, for {@code --trace} and {@code --timeline}.
 * The {@link Kind} says what the other parts mean.
 *
 * <p>Recording must add nothing to a model's state, which digests and checkpoints cover. So an
 * activity has only numbers for processes, claims and journeys, and its reader keeps the names.
 *
 * @param object the object's id, since created objects may share a name
 * @param process the number of the process within its site, or {@link #NOBODY}
 * @param facilities the names of the resources, stores and so on that it concerns
 */
public record Activity(
    Kind kind,
    long object,
    long process,
    long key,
    double amount,
    String subject,
    String detail,
    List<String> facilities) {
  public static final long NOBODY = -1;

  public enum Kind {
    /** The message {@code subject} arrives. */
    REQUEST,
    /** The same for a site's own message, which the model never sees. */
    SITE_REQUEST,
    /** The object accepts the message {@code subject}, which it had refused. */
    ACCEPT,
    /** The object holds until the time {@code amount}, busy with the message {@code subject}. */
    HOLD,
    /**
     * The process {@code key} spawns one with the name {@code subject} and method {@code detail}.
     */
    SPAWN,
    /** The journey {@code key} to the site {@code subject} begins, and will take {@code amount}. */
    DEPART,
    /** The journey {@code key} ends, and the process begins with the method {@code detail}. */
    ARRIVE,
    /** A delay of {@code amount} begins, at the line {@code detail}. */
    DELAY,
    /** The same for the work of a {@code use}, on the resources {@code subject}. */
    WORK,
    /**
     * A wait for {@code subject} begins, with the patience {@code amount}, at line {@code detail}.
     */
    WAIT,
    /** The patience for {@code subject} has run out. */
    GIVE_UP,
    /** The claim {@code key}, on {@code amount} units that read as {@code subject}, is granted. */
    ACQUIRE,
    /** The claim {@code key}, which reads as {@code subject}, is given back. */
    RELEASE,
    /** The same, but by preemption. */
    LOSE,
    /** The item or amount {@code detail} goes into {@code subject}. */
    PUT,
    /** The item or amount {@code detail} comes out of {@code subject}. */
    TAKE,
    /** The process {@code key} interrupts this one, with the cause {@code subject}. */
    INTERRUPT,
    /** The process ends. */
    END,
    /** The statistic {@code subject}, a line or the content of a store, is now {@code amount}. */
    LEVEL,
    /** The site ends, with whatever processes it still has. */
    FINISH
  }
}
