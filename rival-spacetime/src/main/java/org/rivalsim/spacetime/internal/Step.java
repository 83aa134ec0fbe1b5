package org.rivalsim.spacetime.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.Cell;
import org.rivalsim.internal.Emission;
import org.rivalsim.internal.Failure;
import org.rivalsim.internal.Request;

/** A request that an object has handled, and the outputs that were estimated from it. */
final class Step {
  final Request request;

  /** The object just before the request, if a checkpoint was due. */
  final @Nullable Cell checkpoint;

  /** The first message sent, with the rest behind {@link Request#sibling}. */
  @Nullable Request sent;

  @Nullable List<Emission> emissions;
  @Nullable Failure failure;
  boolean counted;
  boolean undone;

  Step(Request request, @Nullable Cell checkpoint) {
    this.request = request;
    this.checkpoint = checkpoint;
  }
}
