package org.rivalsim.internal.model;

import java.lang.reflect.Field;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.state.InstanceIndex;
import org.rivalsim.internal.state.JdkTypes;
import org.rivalsim.internal.state.Libraries;
import org.rivalsim.internal.state.ModelClasses;
import org.rivalsim.internal.state.Shape;
import org.rivalsim.internal.state.Slot;

/**
 * The instances that exist before a run starts, which keep their identity in it.
 *
 * <ul>
 *   <li><b>Constants</b> are reached from shared data or the model's static fields. They are never
 *       copied, saved or sent.
 *   <li><b>Captured</b> instances are reached from the objects' factories. They have ids, so that
 *       an object knows its own again in a message.
 *   <li><b>Common</b> instances are those that a parallel run has found in several objects. No
 *       snapshot holds them, and {@link SharedStateWatch} fails the run if they change.
 * </ul>
 */
public final class BuildData {
  public final Predicate<Object> isConstant = instance -> constants().contains(instance);

  /** What no snapshot holds. */
  public final Predicate<Object> isOutsideState = this::isConstantOrCommon;

  private final DeclaredObjects objects;
  private final List<SharedData<?>> shared;
  private final Set<Class<?>> hosts = new LinkedHashSet<>();
  private final Set<Object> origins = new HashSet<>();
  private final Map<Class<?>, Boolean> modelClasses = new ConcurrentHashMap<>();
  private final InstanceIndex captured = new InstanceIndex(this::isModelOrJdk);

  // Made on first use, since most sequential runs need neither.
  private volatile @Nullable InstanceIndex constants;
  private @Nullable List<Field> statics;
  private @Nullable List<Field> ownStatics;

  private volatile Set<Object> common = Set.of();

  BuildData(DeclaredObjects objects, List<SharedData<?>> shared) {
    this.objects = objects;
    this.shared = shared;
    for (Class<?> factory : objects.factoryClasses()) {
      hosts.add(factory.getNestHost());
      origins.add(ModelClasses.originOf(factory.getNestHost()));
    }
    hosts.removeIf(JdkTypes::isJdk);
    addCaptured(captured);
    captured.complete();
  }

  /** All that the build has made, values included. Call it before any object runs. */
  public InstanceIndex indexEverything() {
    InstanceIndex index = new InstanceIndex(this::isModelOrJdk, true);
    addConstants(index);
    addCaptured(index);
    index.complete();
    return index;
  }

  private void addCaptured(InstanceIndex index) {
    for (Address<?> address : objects.addresses) {
      Object factory = objects.factories.get(address.home);
      for (Slot slot : Shape.of(factory.getClass()).references) {
        if (index.isNew(slot.get(factory))) {
          index.add(address.name() + " " + slot.name(), slot.get(factory));
        }
      }
    }
  }

  private void addConstants(InstanceIndex index) {
    for (SharedData<?> one : shared) {
      index.add("shared " + one.index, one.get());
    }
    for (Field field : statics()) {
      index.add(ModelClasses.nameOf(field), ModelClasses.valueOf(field));
    }
  }

  public InstanceIndex captured() {
    return captured;
  }

  public InstanceIndex constants() {
    InstanceIndex known = constants;
    return known != null ? known : findConstants();
  }

  public boolean isCommon(Object instance) {
    return !common.isEmpty() && common.contains(instance);
  }

  void setCommon(Set<Object> instances) {
    common = instances;
  }

  public List<SharedData<?>> shared() {
    return shared;
  }

  /** Those {@link #statics} whose change is the model's doing, and not that of a shaded library. */
  public synchronized List<Field> ownStatics() {
    if (ownStatics == null) {
      ownStatics =
          statics().stream()
              .filter(
                  field ->
                      hosts.stream()
                          .anyMatch(host -> ModelClasses.isPartOf(field.getDeclaringClass(), host)))
              .toList();
    }
    return ownStatics;
  }

  /** The model's static fields. */
  public synchronized List<Field> statics() {
    if (statics == null) {
      statics = ModelClasses.staticFieldsAround(hosts);
    }
    return statics;
  }

  /** Whether an instance is a library's own business, and may be in use by other threads. */
  public boolean isForeign(Object instance) {
    return !isModelOrJdk(instance.getClass()) && !Libraries.isData(instance.getClass());
  }

  private boolean isModelOrJdk(Class<?> type) {
    return type.isArray()
        || JdkTypes.isJdk(type)
        || modelClasses.computeIfAbsent(
            type, known -> origins.contains(ModelClasses.originOf(known.getNestHost())));
  }

  private boolean isConstantOrCommon(Object instance) {
    return constants().contains(instance) || isCommon(instance);
  }

  private synchronized InstanceIndex findConstants() {
    InstanceIndex index = constants;
    if (index == null) {
      index = new InstanceIndex(this::isModelOrJdk);
      addConstants(index);
      index.complete();
      constants = index;
    }
    return index;
  }
}
