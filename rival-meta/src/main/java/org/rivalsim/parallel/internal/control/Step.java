package org.rivalsim.parallel.internal.control;

import org.rivalsim.Input;
import org.rivalsim.internal.stepping.Cut;
import org.rivalsim.parallel.Admin;

/** What a stepped run asks of its conductor, while the run is paused. */
public sealed interface Step extends Admin.Request {
  /** Run to a tick and pause there; answered by {@link Admin.Done}, unless the run ends first. */
  record RunUntil(long tick) implements Step {}

  /** As {@link Admin.Send}, for a time that is given. */
  record SendAt(Input input) implements Step {}

  /** Answered by {@link Shown}. */
  record Show() implements Step {}

  /** The run itself, and no copy. */
  record Shown(Cut cut) implements Admin.Reply {}
}
