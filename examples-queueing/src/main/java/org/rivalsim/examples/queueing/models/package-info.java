/** The models {@code queueing}, {@code tandem} and {@code cqnf}, built from the queueing parts. */
@NullMarked
package org.rivalsim.examples.queueing.models;

import org.jspecify.annotations.NullMarked;
