package org.rivalsim;

import org.rivalsim.internal.state.Immutable;

/** A timer that its object can cancel. Only Rival implements this interface. */
@Immutable
public interface Timer {}
