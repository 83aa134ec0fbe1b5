/**
 * What objects and processes did, as lines of a trace and as a timeline.
 *
 * <p>Engines hand over committed activities in one order. The {@code Roster} gives their processes
 * names, and passes them on as steps to the {@code TracePrinter} and the {@code Timeline}.
 */
@NullMarked
package org.rivalsim.cli.internal.timeline;

import org.jspecify.annotations.NullMarked;
