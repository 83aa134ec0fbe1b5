package org.rivalsim;

/**
 * A committed request, as {@link Simulation#trace} reports it.
 *
 * @param arrival when it arrived, in model units
 * @param object the receiver's name
 * @param sender the sender's name
 * @param sendTime when it was sent
 * @param message what was sent
 * @param digest the receiver's digest after it: equal as long as its whole history is equal
 */
public record Event(
    double arrival, String object, String sender, double sendTime, Object message, long digest) {}
