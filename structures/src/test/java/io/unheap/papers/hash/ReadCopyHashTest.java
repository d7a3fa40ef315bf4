package io.unheap.papers.hash;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.unheap.MapAlgorithm;
import io.unheap.collections.LongMap;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Frozen;
import io.unheap.testing.Rig;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ReadCopyHashTest {
    private static final long KEYS = 6;

    @Test
    void updateCopiesTheEntryWhereTheLockedTableWritesInPlace() {
        assertEquals(32, garbageOfAnUpdate(MapAlgorithm.READ_COPY_HASH));
        assertEquals(0, garbageOfAnUpdate(MapAlgorithm.LOCKED_HASH));
    }

    private static long garbageOfAnUpdate(MapAlgorithm algorithm) {
        try (Rig rig = new Rig(Scheme.NONE)) {
            LongMap map = crowded(rig, algorithm);
            assertEquals(31, map.addAndGet(3, 1));
            return rig.engine.stats().retiredBytes();
        }
    }

    @ParameterizedTest
    @EnumSource
    void readerSeesTheOldValueOrTheNewWhereverTheWriterStalls(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            LongMap map = crowded(rig, MapAlgorithm.READ_COPY_HASH);
            List<Long> seen = new ArrayList<>();
            try (Frozen writer = new Frozen(0, () -> map.put(3, 31))) {
                for (; writer.isInside(); writer.advance(1)) {
                    seen.add(map.getOrDefault(3, -1));
                    assertEquals(KEYS, map.size());
                }
            }
            assertThat(seen).containsOnly(30L, 31L).isSorted();
        }
    }

    @ParameterizedTest
    @EnumSource
    void stalledReaderSurvivesEveryEntryBeingReplaced(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            LongMap map = crowded(rig, MapAlgorithm.READ_COPY_HASH);
            boolean inside = true;
            for (int accesses = 0; inside; accesses++) {
                try (Frozen reader = new Frozen(accesses, () -> {
                    assertEquals(10 * KEYS, map.getOrDefault(KEYS, -1));
                    List<Long> keys = new ArrayList<>();
                    map.forEach((key, value) -> keys.add(value == 10 * key ? key : -1));
                    assertThat(keys).containsExactlyInAnyOrder(1L, 2L, 3L, 4L, 5L, 6L);
                })) {
                    inside = reader.isInside();
                    fill(map);
                    rig.engine.reclaim();
                    fill(map);
                }
            }
        }
    }

    /** Returns a table of two buckets, in which each key maps to ten times itself. */
    private static LongMap crowded(Rig rig, MapAlgorithm algorithm) {
        LongMap map = (LongMap) rig.create(algorithm, 2);
        fill(map);
        return map;
    }

    private static void fill(LongMap map) {
        LongStream.rangeClosed(1, KEYS).forEach(key -> map.put(key, 10 * key));
    }
}
