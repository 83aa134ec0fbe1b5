package org.rivalsim.verify;

/**
 * Something that keeps a model from giving one answer.
 *
 * @param object the name of the object at fault; empty if none can be named
 * @param time the model time at which it showed; NaN if it has none
 * @param explanation whole sentences that say what happened, to whom, and what to do
 */
public record Finding(Kind kind, String object, double time, String explanation) {
  /** What was found. */
  public enum Kind {
    /** An engine's run departs from the sequential one. */
    DIFFERENCE,
    /** An object changed a static field, which no rollback restores. */
    STATIC_STATE,
    /** A message was changed after it was sent. */
    CHANGED_MESSAGE,
    /** An object acted on something outside its state, such as {@code Math.random()}. */
    HIDDEN_INPUT,
    /** An object's own {@code copy()} loses or shares some of its state. */
    FAULTY_COPY
  }
}
