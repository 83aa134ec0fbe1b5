/** Nodes, their membership, and reliable links between them. Nothing here knows of simulation. */
@NullMarked
package org.rivalsim.cluster.internal.net;

import org.jspecify.annotations.NullMarked;
