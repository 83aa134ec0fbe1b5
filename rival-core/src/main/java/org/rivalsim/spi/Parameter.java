package org.rivalsim.spi;

/**
 * A parameter that a model takes, as {@code rival models} lists it.
 *
 * @param name the key, in lower case with hyphens
 * @param defaultValue written as after {@code --set name=}; empty if there is no default
 * @param help one line that says what it does, with its unit
 */
public record Parameter(String name, String defaultValue, String help) {}
