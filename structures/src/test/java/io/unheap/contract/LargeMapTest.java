package io.unheap.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.collections.LongMap;
import io.unheap.collections.LongSortedMap;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Pair;
import io.unheap.testing.Rig;
import io.unheap.testing.Threads;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The default maps at sizes where tables resize many times and the tree is several levels high. */
class LargeMapTest {
    private static final int THREADS = 3;
    private static final int KEYS = Pair.DEEP ? 30_000 : 6_000;
    private static final int STEADY_EVERY = 500;

    static List<Pair> defaults() {
        return Pair.of("map", "sorted-map").stream()
                .filter(pair -> pair.toString().matches(".*(bucket-hash|wide-tree).*"))
                .toList();
    }

    /** Each thread fills and empties its own keys, and checks them and the steady keys, which nobody touches. */
    @ParameterizedTest(allowZeroInvocations = true)
    @MethodSource("defaults")
    void growsAndShrinksUnderReadersAndWriters(Pair pair) {
        try (Rig rig = new Rig(Rig.settings(pair.scheme()).maxBytes(1L << 30))) {
            LongMap map = (LongMap) rig.create(pair.algorithm(), 0);
            long[] steady = LongStream.range(0, KEYS / STEADY_EVERY)
                    .map(i -> 4 * i * STEADY_EVERY + THREADS)
                    .toArray();
            LongStream.of(steady).forEach(key -> map.put(key, key));
            Threads.runAll(THREADS, thread -> {
                SplittableRandom random = new SplittableRandom(thread);
                for (int phase = 0; phase < (Pair.DEEP ? 8 : 4); phase++) {
                    for (long i = 0; i < KEYS; i++) {
                        long key = 4 * (phase < 2 ? i * 7919 % KEYS : i) + thread;
                        assertTrue(phase % 2 == 0 ? map.put(key, key) : map.remove(key, key));
                        assertEquals(phase % 2 == 0 ? key : -1, map.getOrDefault(key, -1));
                        if (i % 1_500 == 0) {
                            assertSteadyKeysAreSeen(map, steady, random);
                        }
                    }
                }
            });
            assertEquals(steady.length, map.size());
            assertThat(rig.engine.stats().liveBytes())
                    .as("emptied nodes and tables")
                    .isLessThan(32 << 10);
        }
    }

    private static void assertSteadyKeysAreSeen(LongMap map, long[] steady, SplittableRandom random) {
        LongStream.Builder seen = LongStream.builder();
        map.forEach((key, value) -> {
            assertEquals(key, value);
            if (key % 4 == THREADS) {
                seen.add(key);
            }
        });
        assertThat(seen.build().sorted().toArray()).isEqualTo(steady);
        long[] values = new long[steady.length];
        assertEquals(steady.length, map.getAll(steady, values, -1));
        assertTrue(Arrays.equals(steady, values));
        if (map instanceof LongSortedMap sorted) {
            long key = steady[random.nextInt(steady.length)];
            assertThat(sorted.ceilingKeyOrDefault(key - 99, -1)).isBetween(key - 99, key);
            assertThat(sorted.floorKeyOrDefault(key + 99, -1)).isBetween(key, key + 99);
        }
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void aTallTreeFindsNeighboursAsTheModelDoes(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            LongSortedMap map = rig.own(rig.engine.newSortedMap());
            TreeMap<Long, Long> model = new TreeMap<>();
            SplittableRandom random = new SplittableRandom(2);
            for (int i = 0; i < 20_000; i++) {
                long key = random.nextLong(-3_000, 3_000) * (Long.MAX_VALUE / 3_000);
                if (i < 8_000) {
                    assertEquals(model.put(key, key) == null, map.put(key, key));
                } else {
                    assertEquals(model.remove(key) != null, map.remove(key));
                }
                assertEquals(model.lowerKey(key), map.asMap().lowerKey(key));
                assertEquals(model.higherKey(key), map.asMap().higherKey(key));
            }
            assertThat(map.asMap().descendingKeySet()).containsExactlyElementsOf(model.descendingKeySet());
        }
    }

    /** Clustered keys would overflow their buckets, and each overflow is a node beside the table. */
    @ParameterizedTest
    @ValueSource(ints = {0, 10, 16, 32, 47})
    void stridedKeysDoNotCluster(int shift) {
        try (Rig rig = new Rig(Scheme.HAZARD_POINTERS)) {
            LongMap map = rig.own(rig.engine.newMap());
            LongStream.range(0, 12_000).forEach(i -> map.put(i << shift, i));
            assertThat(rig.engine.stats().liveBytes()).isBetween(5_120L * 128, 5_120L * 128 * 11 / 10);
        }
    }
}
