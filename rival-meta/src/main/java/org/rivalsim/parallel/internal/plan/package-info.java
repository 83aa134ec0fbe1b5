/** What is settled before a run starts: settings, placement, groups and clusters. Not API. */
@NullMarked
package org.rivalsim.parallel.internal.plan;

import org.jspecify.annotations.NullMarked;
