package io.unheap.defaults.sortedmap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.collections.LongSortedMap;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Frozen;
import io.unheap.testing.Interruptions;
import io.unheap.testing.Rig;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Races that need several particular writes within one stall, which random schedules seldom give. */
class WideTreeRacesTest {
    /**
     * Freezes {@code call} at each of its accesses in turn, runs {@code meanwhile}, lets the call finish, and runs {@code
     * afterwards}. The map starts with the keys 10, 20 and so on, each its own value; 30 keys make leaves of 25 and 5.
     */
    private static void race(
            Scheme scheme,
            int keys,
            Consumer<LongSortedMap> call,
            Consumer<LongSortedMap> meanwhile,
            Consumer<LongSortedMap> afterwards) {
        try (Rig rig = new Rig(scheme)) {
            Interruptions.atEveryAccess(accesses -> {
                try (LongSortedMap map = rig.engine.newSortedMap()) {
                    putAll(map, 1, keys);
                    boolean inside;
                    try (Frozen frozen = Frozen.countingTouches(accesses, () -> call.accept(map))) {
                        inside = frozen.isInside();
                        meanwhile.accept(map);
                    }
                    afterwards.accept(map);
                    return inside;
                }
            });
        }
    }

    private static void putAll(LongSortedMap map, long first, long last) {
        LongStream.rangeClosed(first, last).forEach(i -> map.put(10 * i, 10 * i));
    }

    private static void removeAll(LongSortedMap map, long first, long last) {
        LongStream.rangeClosed(first, last).forEach(i -> assertTrue(map.remove(10 * i)));
    }

    private static List<Long> keysOf(LongSortedMap map) {
        List<Long> keys = new ArrayList<>();
        map.forEach((key, value) -> {
            assertEquals(key, value);
            keys.add(key);
        });
        return keys;
    }

    @Test
    void aSearchThatCrossesLeavesSeesAKeyThatArrivesBehindIt() {
        race(
                Scheme.HAZARD_POINTERS,
                30,
                map -> assertThat(map.floorKeyOrDefault(256, -1)).isIn(250L, 255L),
                map -> assertTrue(map.put(255, 255) && map.remove(250)),
                map -> {});
    }

    @Test
    void aScanPassesNoKeyTwiceWhenItsLeafGrows() {
        race(
                Scheme.HAZARD_POINTERS,
                30,
                map -> assertThat(keysOf(map))
                        .isSorted()
                        .doesNotHaveDuplicates()
                        .contains(10L, 250L),
                map -> {
                    removeAll(map, 26, 30);
                    putAll(map, 26, 27);
                },
                map -> {});
    }

    @ParameterizedTest
    @EnumSource(names = {"HAZARD_POINTERS", "TAGGED_FREELIST"})
    void aScanOutlivesItsLeaf(Scheme scheme) {
        race(
                scheme,
                20,
                map -> assertThat(keysOf(map))
                        .isSorted()
                        .doesNotHaveDuplicates()
                        .contains(10L, 100L, 200L),
                map -> putAll(map, 21, 110),
                map -> {});
    }

    /** The frozen lookup is the first to reach the first leaf, so it offers it. */
    @ParameterizedTest
    @EnumSource(names = {"HAZARD_POINTERS", "TAGGED_FREELIST", "NONE"})
    void aLeafThatIsReplacedWhileItIsOfferedNeverBecomesAnEnd(Scheme scheme) {
        race(
                scheme,
                30,
                map -> assertEquals(10, map.getOrDefault(10, -1)),
                map -> LongStream.range(11, 19).forEach(key -> map.put(key, key)),
                map -> assertEquals(18, map.getOrDefault(18, -1)));
    }

    /** A removal does not change the version, and the next writer puts its key in the slot before it publishes anything. */
    @Test
    void aLookupDoesNotPairANewKeyWithARemovedOnesValue() {
        try (Rig rig = new Rig(Scheme.HAZARD_POINTERS)) {
            Interruptions.atEveryAccess(writes -> {
                boolean[] inside = new boolean[1];
                Interruptions.atEveryAccess(reads -> {
                    try (LongSortedMap map = rig.engine.newSortedMap()) {
                        putAll(map, 1, 3);
                        try (Frozen reader = Frozen.countingTouches(
                                reads,
                                () -> assertThat(map.getOrDefault(15, -1)).isIn(-1L, 15L))) {
                            boolean reading = reader.isInside();
                            map.remove(20);
                            try (Frozen writer = Frozen.countingTouches(writes, () -> map.put(15, 15))) {
                                inside[0] = writer.isInside();
                                reader.advance(Long.MAX_VALUE);
                            }
                            return reading;
                        }
                    }
                });
                return inside[0];
            });
        }
    }
}
