package io.unheap.explorer;

import static io.unheap.explorer.Brink.Order.ASCENDING;
import static io.unheap.explorer.Brink.Order.DESCENDING;
import static io.unheap.explorer.Brink.Order.SHUFFLED;

import io.unheap.Engine;
import io.unheap.MapAlgorithm;
import io.unheap.collections.LongMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.ExtendWith;

/** The default maps, above all where they change shape. Each gets 50,000 histories or more. */
@ExtendWith(Sandboxed.class)
class DefaultMapsTest {
    /** Enough keys for a third level in any order of insertion. */
    private static final int TALL = 750;

    @TestFactory
    Stream<DynamicTest> sortedMap() {
        return Stream.of(
                        Brink.subject("tree:at-the-top", Engine::newSortedMap, 70, ASCENDING, DESCENDING)
                                .tests(9_000),
                        Brink.subject("tree:at-the-bottom", Engine::newSortedMap, 70, DESCENDING, ASCENDING)
                                .tests(9_000),
                        Brink.subject("tree:in-the-middle", Engine::newSortedMap, 90, SHUFFLED, SHUFFLED)
                                .tests(9_000),
                        Brink.subject("tall-tree:at-the-top", Engine::newSortedMap, TALL, ASCENDING, DESCENDING)
                                .inARow(8)
                                .tests(1_000, 200),
                        Brink.subject("tall-tree:at-the-bottom", Engine::newSortedMap, TALL, DESCENDING, ASCENDING)
                                .inARow(8)
                                .tests(1_000, 200),
                        Brink.subject("tall-tree:in-the-middle", Engine::newSortedMap, TALL, SHUFFLED, SHUFFLED)
                                .inARow(8)
                                .tests(1_000, 200))
                .flatMap(tests -> tests);
    }

    @TestFactory
    Stream<DynamicTest> map() {
        return Stream.of(
                        Brink.subject("table:resizing", DefaultMapsTest::twoBuckets, 70, ASCENDING, SHUFFLED)
                                .tests(20_000),
                        new Subject<>("table:crowded", new MapModel(), DefaultMapsTest::crowded).tests(20_000))
                .flatMap(tests -> tests);
    }

    private static LongMap twoBuckets(Engine engine) {
        return engine.newMap(MapAlgorithm.BUCKET_HASH, 1);
    }

    /** Two or four buckets at their fullest, under a new hash function each time, so that some spill and refill. */
    private static LongMap crowded(Engine engine, Dice dice) {
        LongMap map = twoBuckets(engine);
        for (long key = dice.oneIn(2) ? 5 + dice.roll(3) : 12 + dice.roll(4); key > 0; key--) {
            map.put(100 + key, key);
        }
        dice.useKeys(1, 2, 3, 101, 102);
        return map;
    }
}
