package org.rivalsim.examples.sharks;

/** What sectors send to each other and to themselves. */
sealed interface Message
    permits Message.FishEnters, Message.SharkEnters, Message.Sighting, Message.Settle, Kill {
  /** The receiver takes charge of a fish. */
  record FishEnters(Stay stay) implements Message {}

  /** The receiver takes charge of a shark. */
  record SharkEnters(Stay stay) implements Message {}

  /** A shark will be in the receiver's sphere of influence during [from, to]. */
  record Sighting(Creature shark, Tile tile, double from, double to) implements Message {}

  /** The fate of a fish in the stay that began at {@code from} is now certain. */
  record Settle(int fish, double from) implements Message {}
}
