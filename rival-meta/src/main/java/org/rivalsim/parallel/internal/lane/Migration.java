package org.rivalsim.parallel.internal.lane;

import org.rivalsim.internal.event.Signal;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.parallel.Hosting;
import org.rivalsim.parallel.internal.metaobject.MetaObject;

/**
 * A pair on its way to another lane of this JVM, ahead of its requests. Its sender no longer
 * touches any of it.
 */
final class Migration extends Signal {
  final MetaObject meta;
  final ObjectState state;
  final Hosting hosting;

  Migration(MetaObject meta, ObjectState state, Hosting hosting) {
    super(meta.address);
    this.meta = meta;
    this.state = state;
    this.hosting = hosting;
  }
}
