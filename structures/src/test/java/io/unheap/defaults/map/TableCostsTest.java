package io.unheap.defaults.map;

import static org.assertj.core.api.Assertions.assertThat;

import io.unheap.algorithm.Batch;
import io.unheap.collections.LongMap;
import io.unheap.facade.Instance;
import io.unheap.facade.MapFacade;
import io.unheap.parts.Hashing;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Cores;
import io.unheap.testing.Rig;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Uses of the default map that could cost far more than others, shown by its state and not by a clock. */
class TableCostsTest {
    private static final int KEYS = 100_000;
    private static final int FEW = 500;

    private final Rig rig = new Rig(Scheme.HAZARD_POINTERS);

    @AfterEach
    void audit() {
        rig.close();
    }

    private Instance<BucketMap> build(long hint) {
        return Cores.build(rig.engine, BucketMap.SLOTS, guard -> new BucketMap(guard, hint));
    }

    private static List<Long> fillAndList(LongMap map) {
        for (long key = 0; key < KEYS; key++) {
            map.put(key, key);
        }
        List<Long> keys = new ArrayList<>();
        map.forEach((key, value) -> keys.add(key));
        assertThat(keys).hasSize(KEYS);
        return keys;
    }

    private static void assertSpread(Instance<BucketMap> instance, List<Long> keys) {
        try (Guard guard = instance.gate().enter()) {
            long buckets = BucketTables.buckets(guard.node(guard.pin(Bodies.TABLE_SLOT, instance.core().tables.root)));
            Map<Long, Integer> loads = new HashMap<>();
            for (long key : keys) {
                loads.merge(BucketTables.indexOf(Hashing.hash(key, instance.core().seed), buckets), 1, Integer::sum);
            }
            assertThat(buckets).as("buckets").isLessThan(8 * FEW);
            assertThat(loads.values()).as("keys in a bucket").allMatch(load -> load <= 30);
        }
    }

    @Test
    void keysLeftByRemovalInScanOrderAreSpreadOverTheShrunkenTable() {
        Instance<BucketMap> instance = build(0);
        LongMap map = rig.own(new MapFacade<>(instance));
        List<Long> keys = fillAndList(map);
        keys.subList(0, KEYS - FEW).forEach(map::remove);
        assertSpread(instance, keys.subList(KEYS - FEW, KEYS));
    }

    @Test
    void keysPutBackInScanOrderAreSpreadOverTheSmallTable() {
        Instance<BucketMap> instance = build(0);
        LongMap map = rig.own(new MapFacade<>(instance));
        List<Long> keys = fillAndList(map).subList(0, FEW);
        map.clear();
        keys.forEach(key -> map.put(key, key));
        assertSpread(instance, keys);
    }

    @Test
    void isEmptyDoesNotScan() {
        Instance<BucketMap> instance = build(KEYS);
        LongMap map = rig.own(new MapFacade<>(instance));
        Batch batch;
        try (Guard guard = instance.gate().enter()) {
            batch = Batch.of(guard).start(42, 42, false, 1);
        }
        assertThat(map.isEmpty()).isTrue();
        map.put(1, 1);
        assertThat(map.isEmpty()).isFalse();
        map.remove(1);
        assertThat(map.isEmpty()).isTrue();
        assertThat(batch.position()).as("the position of this thread's scan").isEqualTo(42);
    }
}
