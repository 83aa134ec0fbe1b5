package org.rivalsim.internal.object;

import java.util.Arrays;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rivalsim.SimulationObject;
import org.rivalsim.internal.event.Payload;
import org.rivalsim.internal.model.BuildData;
import org.rivalsim.internal.state.DeepCopy;
import org.rivalsim.internal.state.Graph;
import org.rivalsim.internal.state.Shape;
import org.rivalsim.internal.state.Slot;
import org.rivalsim.internal.state.UncopyableException;

/**
 * How an instance passes from one object to another, the same under every engine. The receiver gets
 * a copy of it as it stood when the sender's request ended. An object that still holds it when it
 * comes back gets its own instance again, brought up to date. So the model sees one instance move
 * about, as in plain Java, while no two objects ever share it.
 */
final class Handover {
  private static final long NOBODY = Payload.Identity.NOBODY;

  private final ObjectState owner;
  private final long self;
  private final BuildData data;
  private final KnownInstances known;
  private int objectsMet;

  Handover(ObjectState owner, BuildData data, KnownInstances known) {
    this.owner = owner;
    this.data = data;
    this.known = known;
    self = owner.address().id;
  }

  /** Replaces the content of a parcel by a copy that nobody changes. */
  void seal(Payload.Parcel parcel) {
    Object original = parcel.content;
    boolean birth = original instanceof Payload.Birth;
    DeepCopy copy = new DeepCopy(original, birth ? data.isConstant : this::staysBehind);
    Graph graph = copy.graph();
    boolean[] inner = objectsMet > 0 ? findInnerInstances(original, copy) : null;
    boolean[] independent = copy.independentNodes();
    try {
      parcel.content = copy.finish();
    } catch (UncopyableException refused) {
      throw refusal(original, String.valueOf(refused.getMessage()));
    }
    Object[] instances = new Object[graph.size()];
    Payload.Identity[] identities = new Payload.Identity[instances.length];
    int count = 0;
    for (int node = birth ? 1 : wrappersOf(graph); node < graph.size(); node++) {
      Object image = copy.image(node);
      boolean isInner = inner != null && inner[node];
      if (isInner) {
        setOuterInstance(image, owner.object(), null);
      }
      if (image instanceof SimulationObject<?> object) {
        Hooks.calls().attach(object, null);
      } else if (independent[node]
          && (image != graph.node(node) || graph.shape(node).hasIdentity)) {
        instances[count] = image;
        identities[count++] = identify(graph.node(node), isInner);
      }
    }
    parcel.instances = Arrays.copyOf(instances, count);
    parcel.identities = Arrays.copyOf(identities, count);
  }

  /** How many of the first nodes only wrap what travels, and need no identity. */
  private int wrappersOf(Graph graph) {
    if (objectsMet > 0 || graph.size() == 0 || !(graph.node(0) instanceof Layered.Envelope)) {
      return 0;
    }
    return graph.size() > 1 && graph.shape(1).type.isHidden() ? 2 : 1;
  }

  /**
   * The content of a parcel, as this object's own.
   *
   * @param once whether the parcel is never opened again, so that its content may be taken as it is
   */
  Object open(Payload.Parcel parcel, boolean once) {
    if (meetsOwnInstances(parcel) || !once) {
      return merge(parcel);
    }
    for (int at = 0; at < parcel.instances.length; at++) {
      receive(parcel.instances[at], parcel, at);
    }
    return parcel.content;
  }

  /** Whether this object knows any of the instances. Its entries for those are then up to date. */
  private boolean meetsOwnInstances(Payload.Parcel parcel) {
    boolean meets = false;
    for (Payload.Identity incoming : parcel.identities) {
      KnownInstances.Entry entry = known.withId(incoming.id());
      if (entry != null && entry.identity().hasPartedFrom(incoming)) {
        owner.warn(
            Forks.warning(
                entry.instance(), entry.identity().author(), incoming.author(), owner.run));
      }
      Object captured =
          entry == null && !known.coversCaptured ? data.captured().find(incoming.id()) : null;
      if (captured != null) {
        PastTheEnd.letGoOf(captured, owner);
        coverCaptured(data.isConstant);
        meets = true;
      } else if (entry != null && dependsOnBeingHeld(entry, incoming)) {
        PastTheEnd.letGoOf(entry.instance(), owner);
        Graph held = owner.explore(Graph.without(data.isConstant).searching(entry.instance()));
        if (!held.contains(entry.instance())) {
          known.retain(held);
        }
      }
      meets |= entry != null || incoming.outer() == self;
    }
    return meets;
  }

  /** A copy of the content, in which the instances that this object holds take their own places. */
  private Object merge(Payload.Parcel parcel) {
    DeepCopy copy = new DeepCopy(parcel.content, data.isConstant);
    int[] nodes = new int[parcel.instances.length];
    for (int at = 0; at < nodes.length; at++) {
      int node = copy.graph().numberOf(parcel.instances[at]);
      nodes[at] = node >= 0 && takesIncoming(node, parcel.identities[at], copy) ? node : -1;
    }
    Object content = copy.finish();
    for (int at = 0; at < nodes.length; at++) {
      if (nodes[at] >= 0 && parcel.identities[at].outer() == self) {
        setOuterInstance(copy.image(nodes[at]), null, owner.object());
      }
    }
    for (int at = 0; at < nodes.length; at++) {
      if (nodes[at] >= 0) {
        receive(copy.image(nodes[at]), parcel, at);
      }
    }
    return content;
  }

  /** An inner instance that another object uses finds its outer instance missing. */
  static RuntimeException explain(
      NullPointerException thrown, Payload.Parcel parcel, long receiver) {
    for (int at = 0; at < parcel.instances.length; at++) {
      long outer = parcel.identities[at].outer();
      if (outer != NOBODY && outer != receiver) {
        Class<?> type = parcel.instances[at].getClass();
        String what =
            type.isHidden() ? "lambda of " + type.getNestHost().getName() : type.getTypeName();
        return new Violation(
            "threw a NullPointerException on a %s, which cannot reach the object that made it from here. Make it a static class or a record"
                .formatted(what),
            thrown);
      }
    }
    return thrown;
  }

  private void receive(Object instance, Payload.Parcel parcel, int at) {
    known.put(instance, parcel.identities[at], parcel.twins == null ? 0 : parcel.twins[at]);
  }

  void forgetWhatIsNotHeld() {
    Audit.ofForks(owner);
    known.retain(owner.explore(Graph.without(data.isConstant)));
  }

  /** A stored instance is read as a new one, so the entries have to say which it was. */
  void prepareForStoring() {
    coverCaptured(data.isOutsideState);
    known.coversCaptured = false; // Common instances are stored by name, and found again.
  }

  /** Notes what the object holds of its factory's instances, which others may hold too. */
  private void coverCaptured(Predicate<Object> excluded) {
    Graph held = owner.explore(Graph.without(excluded));
    known.retain(held);
    for (int node = 0; node < held.size(); node++) {
      Long id = data.captured().idOf(held.node(node));
      if (id != null && known.withId(id) == null) {
        known.put(held.node(node), Payload.Identity.first(id, NOBODY), 0);
      }
    }
    known.coversCaptured = true;
  }

  private boolean staysBehind(Object instance) {
    objectsMet += instance instanceof SimulationObject ? 1 : 0;
    return instance instanceof SimulationObject || data.isConstant.test(instance);
  }

  private Payload.Identity identify(Object instance, boolean inner) {
    int at = known.positionOf(instance);
    long content = KnownInstances.contentHash(instance);
    if (at < 0) {
      Long captured = data.captured().idOf(instance);
      Payload.Identity first =
          Payload.Identity.first(
              captured != null ? captured : known.newId(self), inner ? self : NOBODY);
      known.put(new KnownInstances.Entry(instance, first, content, 0));
      return first;
    }
    KnownInstances.Entry entry = known.at(at);
    if (entry.baseline() != content) {
      Forks.check(entry, owner);
      known.replace(
          at, new KnownInstances.Entry(instance, entry.identity().changedBy(self), content, 0));
    }
    return known.at(at).identity();
  }

  /** Whether an instance that the object holds would count for more than one that it dropped. */
  private static boolean dependsOnBeingHeld(KnownInstances.Entry entry, Payload.Identity incoming) {
    Payload.Identity own = entry.identity();
    return (own.version() >= incoming.version() && !own.equals(incoming)) || entry.hasChanged();
  }

  /** Tells the copy what becomes of one instance. Returns false if the object's own is newer. */
  private boolean takesIncoming(int node, Payload.Identity incoming, DeepCopy copy) {
    KnownInstances.Entry entry = known.withId(incoming.id());
    if (entry == null) {
      if (incoming.outer() == self) {
        copy.copy(node);
      }
      return true;
    }
    Payload.Identity own = entry.identity();
    boolean newer = incoming.version() > own.version();
    boolean forked = incoming.version() == own.version() && incoming.author() != own.author();
    if (forked || (newer && entry.hasChanged())) {
      throw new Violation(
          "got back a %s that both %s have changed since they last passed it on. Let one object change it at a time, or send a copy"
              .formatted(
                  entry.instance().getClass().getTypeName(),
                  Forks.both(forked ? own.author() : self, incoming.author(), owner.run)));
    }
    if (newer && copy.graph().canChange(node)) {
      copy.copyInto(node, entry.instance());
      return true;
    }
    copy.replace(node, entry.instance());
    return false;
  }

  /** Only an inner class or a lambda may lead to an object, and it travels without that link. */
  private boolean[] findInnerInstances(Object message, DeepCopy copy) {
    Graph graph = copy.graph();
    boolean[] inner = new boolean[graph.size()];
    int links = 0;
    for (int node = 0; node < graph.size(); node++) {
      for (Slot slot : graph.shape(node).references) {
        if (isOuterLink(slot) && slot.get(graph.node(node)) == owner.object()) {
          inner[node] = true;
          links++;
        }
      }
      if (inner[node]) {
        copy.copy(node);
      }
    }
    if (links < objectsMet) {
      throw refusal(
          message, "it refers to a simulation object or its random stream (send the Ref)");
    }
    return inner;
  }

  private void setOuterInstance(Object instance, @Nullable Object from, @Nullable Object to) {
    for (Slot slot : Shape.of(instance.getClass()).references) {
      if (isOuterLink(slot)
          && slot.get(instance) == from
          && slot.type().isInstance(owner.object())) {
        slot.set(instance, to);
      }
    }
  }

  private static boolean isOuterLink(Slot slot) {
    return SimulationObject.class.isAssignableFrom(slot.type())
        && (slot.isOuterInstance() || slot.field.getDeclaringClass().isHidden());
  }

  private static Violation refusal(Object message, String why) {
    Object shown = message instanceof Payload.Birth birth ? birth.prototype : message;
    return new Violation("cannot hand over a " + shown.getClass().getTypeName() + ": " + why);
  }
}
