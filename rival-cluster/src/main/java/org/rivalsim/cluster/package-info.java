/**
 * Runs over several JVMs, with checkpoints. Start at {@link org.rivalsim.cluster.ClusterEngine}.
 */
@NullMarked
package org.rivalsim.cluster;

import org.jspecify.annotations.NullMarked;
