package org.rivalsim;

/**
 * A record that an object emitted.
 *
 * @param time when, in model units
 * @param object the object's name
 * @param channel the name under which it was emitted
 * @param value the record
 */
public record Output(double time, String object, String channel, Object value) {}
