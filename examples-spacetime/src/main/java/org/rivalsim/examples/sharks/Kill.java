package org.rivalsim.examples.sharks;

/** What is emitted on the channel {@code kills}, at the time of the kill. */
record Kill(int fish, int shark) implements Message {}
