package io.unheap.defaults.sortedbytesmap;

import static io.unheap.defaults.sortedbytesmap.SortedBytesMapTest.IGNORE;
import static io.unheap.defaults.sortedbytesmap.SortedBytesMapTest.key;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import io.unheap.Engine;
import io.unheap.collections.SortedBytesMap;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.memory.check.Probes;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Frozen;
import io.unheap.testing.Rig;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What the sorted map of bytes takes from the heap and from its budget, and what it gives back. */
class SortedBytesMemoryTest {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private static final byte[] VALUE = new byte[9];
    private static final long ALL = Long.MAX_VALUE;

    private static Rig plainRig(Scheme scheme) {
        return new Rig(Engine.builder().scheme(scheme).seed(42));
    }

    /** The value's length is the one that wastes most: it takes a record one byte past a size class. */
    @Test
    @Tag("unchecked")
    void anEntryTakesAtMostAQuarterMoreThanItsPayloadPlus56Bytes() {
        SplittableRandom random = new SplittableRandom(1);
        assertFootprint(index -> KeyShape.series("checkout", index % 300, index / 300), 9);
        assertFootprint(index -> KeyShape.series("checkout", index % 300, 999 - index / 300), 9);
        assertFootprint(index -> key(16, random.nextInt()), 17);
    }

    private static void assertFootprint(IntFunction<byte[]> keys, int valueBytes) {
        try (Rig rig = plainRig(Scheme.HAZARD_POINTERS)) {
            SortedBytesMap map = rig.own(rig.engine.newSortedBytesMap());
            IntStream.range(0, 300_000).forEach(index -> map.put(keys.apply(index), new byte[valueBytes]));
            rig.engine.reclaim();
            double payload = keys.apply(0).length + valueBytes;
            assertThat((double) rig.engine.stats().usedBytes() / map.size()).isLessThanOrEqualTo(1.25 * payload + 56);
        }
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    @Tag("unchecked")
    void splitsMergesSearchesAndScansAllocateNothingOnTheHeap(Scheme scheme) {
        try (Rig rig = plainRig(scheme)) {
            SortedBytesMap map = rig.own(rig.engine.newSortedBytesMap());
            byte[][] keys = IntStream.range(0, 1_000)
                    .mapToObj(index -> key(index % 50 == 0 ? 300 : 12, index))
                    .toArray(byte[][]::new);
            byte[] prefix = new byte[5];
            long fewest = Long.MAX_VALUE;
            for (int round = 0; round < 12 && fewest > 0; round++) { // the first rounds load classes and make buffers
                long before = THREADS.getCurrentThreadAllocatedBytes();
                for (byte[] key : keys) {
                    assertTrue(map.put(key, VALUE) && map.floor(key, IGNORE) && map.first(IGNORE));
                }
                assertEquals(keys.length, map.scanPrefix(prefix, ALL, IGNORE));
                assertEquals(keys.length, map.scanDescending(null, keys[0], ALL, IGNORE));
                assertTrue(map.remove(keys[500]) && map.pollFirst(IGNORE) && map.pollLast(IGNORE));
                assertEquals(keys.length - 3, map.removeRange(prefix, null, ALL));
                fewest = Math.min(fewest, THREADS.getCurrentThreadAllocatedBytes() - before);
            }
            assertThat(fewest).as("heap bytes in a round").isZero();
        }
    }

    @Test
    void overwriteAllocatesOnlyItsRecord() {
        try (Rig rig = new Rig(Scheme.NONE)) {
            SortedBytesMap map = rig.own(rig.engine.newSortedBytesMap());
            IntStream.range(0, 100).forEach(index -> map.put(key(7, index), VALUE));
            long before = rig.engine.stats().retiredBytes();
            IntStream.range(0, 100).forEach(index -> map.put(key(7, index), VALUE));
            assertEquals(100 * 32, rig.engine.stats().retiredBytes() - before);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"HAZARD_POINTERS", "REFERENCE_COUNTING"})
    void treeShrinksAsItsEntriesGoInAnyOrder(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            SortedBytesMap map = rig.own(rig.engine.newSortedBytesMap());
            long empty = rig.engine.stats().liveBytes();
            List<byte[]> keys = new ArrayList<>();
            IntStream.range(0, 5_000).forEach(index -> keys.add(key(7, index)));
            keys.forEach(key -> map.put(key, VALUE));
            long full = rig.engine.stats().liveBytes();
            Collections.shuffle(keys, new Random(1));
            keys.subList(250, keys.size()).forEach(map::remove);
            assertThat(rig.engine.stats().liveBytes()).isLessThan(full / 10);
            keys.subList(0, 250).forEach(map::remove);
            assertEquals(empty, rig.engine.stats().liveBytes());
        }
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "NONE")
    void clearingAtAFullBudgetGivesEverythingBack(Scheme scheme) {
        try (Rig rig = new Rig(Engine.builder().scheme(scheme).seed(42).maxBytes(512 << 10))) {
            SortedBytesMap map = rig.own(rig.engine.newSortedBytesMap());
            long empty = rig.engine.stats().liveBytes();
            SplittableRandom random = new SplittableRandom(1);
            assertThatThrownBy(() -> random.ints().forEach(number -> map.put(key(7, number), VALUE)))
                    .isInstanceOf(MemoryBudgetException.class);
            long size = map.size();
            assertEquals(size, map.removeRange(null, null, ALL));
            rig.engine.reclaim();
            assertEquals(empty, rig.engine.stats().liveBytes());
        }
    }

    /** A removal that finds a split stopped halfway has to finish it, although there is no room for its separator. */
    @Test
    void removalGetsPastAStalledSplitWithOnlyTheReserve() {
        boolean inside = true;
        for (int accesses = 0; inside; accesses += 37) {
            try (Rig rig = new Rig(Rig.settings(Scheme.HAZARD_POINTERS).maxBytes(1 << 20))) {
                SortedBytesMap map = rig.own(rig.engine.newSortedBytesMap());
                SortedBytesMap filler = rig.own(rig.engine.newSortedBytesMap());
                IntStream.range(0, 29).forEach(index -> map.put(key(40, index), VALUE));
                try (Frozen splitter = new Frozen(accesses, () -> map.put(key(40, 29), VALUE))) {
                    inside = splitter.isInside();
                    // Large values take the pages, and then small ones what is left of the separator's size.
                    int entries = 0;
                    for (int bytes : new int[] {16_000, 32}) {
                        entries = fillUp(filler, entries, bytes);
                    }
                    assertTrue(map.remove(key(40, 3)));
                    filler.close();
                }
                assertEquals(29, map.scan(null, null, ALL, IGNORE));
            }
        }
    }

    private static int fillUp(SortedBytesMap map, int first, int valueBytes) {
        for (int number = first; ; number++) {
            try {
                map.put(key(8, number), new byte[valueBytes]);
            } catch (MemoryBudgetException full) {
                return number;
            }
        }
    }

    /** The record and the three nodes of a split come first, and the separator is the fifth allocation. */
    @Test
    void splitWithNoRoomForItsSeparatorLeavesTheMapAsItWas() {
        try (Rig rig = new Rig(Scheme.HAZARD_POINTERS)) {
            SortedBytesMap map = rig.own(rig.engine.newSortedBytesMap());
            IntStream.range(0, 29).forEach(index -> map.put(key(40, index), VALUE));
            long before = rig.engine.stats().liveBytes();
            int[] allocations = {0};
            Probes.failAllocations(() -> ++allocations[0] % 5 == 0);
            try {
                assertThatThrownBy(() -> map.put(key(40, 29), VALUE)).isInstanceOf(MemoryBudgetException.class);
                assertEquals(before, rig.engine.stats().liveBytes());
                Probes.failAllocations(() -> true);
                assertTrue(map.remove(key(40, 3))); // so the leaf was not left frozen
            } finally {
                Probes.failAllocations(null);
            }
            assertEquals(28, map.scan(null, null, ALL, IGNORE));
        }
    }
}
