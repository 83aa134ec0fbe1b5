package org.rivalsim.internal.gvt;

import java.util.List;

/**
 * Opens a round: tells every lane what the last one found, and asks for a {@link Report}.
 *
 * @param clocks for each zone; they hold for a lane once its expected batches are in
 * @param fence no request at or after this tick is to be handled
 * @param expected for each lane, the batches sent to it that the last round counted
 * @param orders whatever else the lanes are to do in this round
 */
public record Poll<O>(long round, List<Clocks> clocks, long fence, Counts expected, O orders) {}
