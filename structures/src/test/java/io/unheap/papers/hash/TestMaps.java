package io.unheap.papers.hash;

import static org.assertj.core.api.Assertions.assertThat;

import io.unheap.algorithm.MapCore;
import io.unheap.collections.LongMap;
import io.unheap.facade.Instance;
import io.unheap.facade.MapFacade;
import io.unheap.reclaim.Gate;
import io.unheap.reclaim.Guard;
import io.unheap.testing.Rig;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/** Maps built below the engine's front door, where a test can choose their seeds and sizes. */
final class TestMaps {
    private TestMaps() {}

    static <C extends MapCore> MapFacade<C> create(Rig rig, int slots, Function<Guard, C> factory) {
        Gate gate = rig.engine.newGate(slots);
        try (Guard guard = gate.enter()) {
            return rig.own(new MapFacade<>(new Instance<>(gate, factory.apply(guard))));
        }
    }

    /** Returns what a scan reports, which must be no key twice. */
    static Map<Long, Long> contents(LongMap map) {
        Map<Long, Long> contents = new HashMap<>();
        map.forEach((key, value) ->
                assertThat(contents.put(key, value)).as("key %d again", key).isNull());
        return contents;
    }
}
