package org.rivalsim.examples.traffic;

import java.util.List;
import org.rivalsim.Ref;

/** What every object reads: the map, the object at each of its places, and the settings. */
record Region(RoadMap map, List<Ref<Intersection.Message>> places, Traffic.Settings settings) {}
