/** What a run measured: tallies, time-weighted levels, counters and histograms, with intervals. */
@NullMarked
package org.rivalsim.stats;

import org.jspecify.annotations.NullMarked;
