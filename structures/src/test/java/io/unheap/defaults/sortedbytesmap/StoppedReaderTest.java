package io.unheap.defaults.sortedbytesmap;

import static io.unheap.defaults.sortedbytesmap.SortedBytesMapTest.key;
import static io.unheap.defaults.sortedbytesmap.SortedBytesMapTest.numberOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.unheap.collections.SortedBytesMap;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Frozen;
import io.unheap.testing.Interruptions;
import io.unheap.testing.Rig;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Races too narrow for random schedules: a reader stops at each of its accesses in turn, while the tree changes shape. */
class StoppedReaderTest {
    private static final byte[] VALUE = {7};

    private static void race(int entries, Consumer<SortedBytesMap> reader, Consumer<SortedBytesMap> writer) {
        Interruptions.atEveryAccess(accesses -> {
            try (Rig rig = new Rig(Rig.settings(Scheme.HAZARD_POINTERS).maxBytes(1 << 20))) {
                SortedBytesMap map = rig.own(rig.engine.newSortedBytesMap());
                IntStream.range(0, entries).forEach(number -> map.put(key(4, number), VALUE));
                try (Frozen stopped = new Frozen(accesses, () -> reader.accept(map))) {
                    writer.accept(map);
                    return stopped.isInside();
                }
            }
        });
    }

    /** The split leaves the old leaf's state as it was, and the writes after it have the overwritten record freed. */
    @Test
    void lookupDoesNotTrustALeafThatHasBeenSplit() {
        race(29, map -> assertThat(map.get(key(4, 3))).startsWith(VALUE), map -> {
            map.put(key(4, 29), VALUE);
            byte[] longer = new byte[100];
            longer[0] = VALUE[0];
            IntStream.range(0, 20).forEach(unused -> map.put(key(4, 3), longer));
        });
    }

    /** The first leaf has 0 to 24. Once it is dropped, the second takes keys that lie behind the scan. */
    @Test
    void scanDoesNotTurnBackWhenTheLeafBehindItIsDropped() {
        Consumer<SortedBytesMap> reader = map -> {
            List<Integer> seen = new ArrayList<>();
            map.scan(key(4, 24), null, 2, (key, value) -> seen.add(numberOf(key)));
            assertThat(seen).isIn(List.of(24, 25), List.of(25, 26));
        };
        race(30, reader, map -> {
            map.removeRange(null, key(4, 24), Long.MAX_VALUE);
            map.put(key(4, 3), VALUE);
        });
    }
}
