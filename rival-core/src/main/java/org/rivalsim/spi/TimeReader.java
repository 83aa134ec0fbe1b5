package org.rivalsim.spi;

/**
 * A model whose time has a unit. If it implements this, the command also takes what it reads for
 * {@code until}, {@code warmup} and {@code series}, such as {@code 17:00} or {@code 2 days}.
 */
public interface TimeReader {
  /**
   * Returns the model time, of 0 or more, that a key's value names.
   *
   * @throws org.rivalsim.InputException if it names none
   */
  double time(Parameters section, String key);

  /** Returns the length of time that a key's value names, and throws as {@link #time} does. */
  double duration(Parameters section, String key);
}
