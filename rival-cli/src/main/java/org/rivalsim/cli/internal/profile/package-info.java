/** Predicts from one sequential run what more cores would give. Not API. */
@NullMarked
package org.rivalsim.cli.internal.profile;

import org.jspecify.annotations.NullMarked;
