package io.unheap.papers.skiplist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.SortedMapAlgorithm;
import io.unheap.collections.LongSortedMap;
import io.unheap.papers.skiplist.Pauses.Schedule;
import io.unheap.testing.Pair;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The races of the skip lists, with one thread paused at each of its word accesses in turn. */
class SkipListScheduleTest {
    static List<Pair> skipLists() {
        return Pauses.pairs("sorted-map").stream()
                .filter(pair -> pair.algorithm().id().endsWith("skip-list"))
                .toList();
    }

    static List<Pair> lockFree() {
        return skipLists().stream()
                .filter(pair -> pair.algorithm() == SortedMapAlgorithm.LOCK_FREE_SKIP_LIST)
                .toList();
    }

    @Tag("deep")
    @ParameterizedTest(allowZeroInvocations = true)
    @MethodSource("lockFree")
    void aTowerRemovedWhileItIsBuiltLeavesEveryLevel(Pair pair) {
        Pauses.atEveryStep(pair, LongSortedMap.class, map -> {
            boolean[] removed = {false};
            return new Schedule(
                    () -> assertTrue(map.put(5, 50)),
                    () -> removed[0] = map.remove(5),
                    // A search for the key itself would finish an unlinking that the audit must find undone.
                    () -> assertEquals(removed[0] ? -1 : 5, map.firstKeyOrDefault(-1)));
        });
    }

    @ParameterizedTest(allowZeroInvocations = true)
    @MethodSource("lockFree")
    void anUpdateIsNotLostToARemovalAndAReinsertion(Pair pair) {
        Pauses.atEveryStep(pair, LongSortedMap.class, map -> {
            map.put(5, 10);
            long[] removed = {0};
            return new Schedule(
                    () -> map.addAndGet(5, 1),
                    () -> {
                        removed[0] = map.getAndRemove(5, 0);
                        map.addAndGet(5, 100);
                    },
                    () -> assertEquals(111, removed[0] + map.getOrDefault(5, 0)));
        });
    }

    @ParameterizedTest(allowZeroInvocations = true)
    @MethodSource("skipLists")
    void readersFindASteadyEntryWhileTheTowersBeforeItAreReused(Pair pair) {
        Pauses.atEveryStep(pair, LongSortedMap.class, map -> {
            for (long key = 1; key <= 4; key++) {
                map.put(key, key);
            }
            List<Long> scanned = new ArrayList<>();
            return new Schedule(
                    () -> {
                        assertEquals(4, map.getOrDefault(4, -1));
                        map.scan(1, 4, 4, (key, value) -> scanned.add(value));
                    },
                    () -> {
                        for (long key = 1; key <= 3; key++) {
                            map.remove(key);
                        }
                        for (long key = 11; key <= 16; key++) {
                            map.put(key, key);
                        }
                        assertFalse(map.containsKey(3));
                    },
                    () -> assertThat(scanned).isSorted().doesNotHaveDuplicates().endsWith(4L));
        });
    }

    @ParameterizedTest(allowZeroInvocations = true)
    @MethodSource("skipLists")
    void ceilingDoesNotReturnAValueWrittenAfterANearerKeyArrived(Pair pair) {
        Pauses.atEveryStep(pair, LongSortedMap.class, map -> {
            map.put(5, 50);
            long[] found = {0};
            return new Schedule(
                    () -> map.ceiling(1, (key, value) -> found[0] = value),
                    () -> {
                        map.put(2, 20);
                        map.put(5, 51);
                    },
                    () -> assertThat(found[0]).isIn(20L, 50L));
        });
    }
}
