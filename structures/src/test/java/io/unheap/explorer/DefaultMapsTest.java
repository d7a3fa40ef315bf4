package io.unheap.explorer;

import static io.unheap.explorer.Brink.Order.ASCENDING;
import static io.unheap.explorer.Brink.Order.DESCENDING;
import static io.unheap.explorer.Brink.Order.SHUFFLED;

import io.unheap.Engine;
import io.unheap.MapAlgorithm;
import io.unheap.SetAlgorithm;
import io.unheap.collections.BytesMap;
import io.unheap.collections.LongBytesMap;
import io.unheap.collections.LongCounters;
import io.unheap.collections.LongMap;
import io.unheap.collections.LongSet;
import io.unheap.defaults.bytesmap.Colliding;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.ExtendWith;

/** The default maps, above all where they change shape. With those of {@link EveryPairTest}, each gets 50,000 histories. */
@ExtendWith(Sandboxed.class)
class DefaultMapsTest {
    /** Enough keys for a few leaves. */
    private static final int LOW = 80;
    /** Enough keys for a third level, in any order of insertion. */
    private static final int TALL = 850;

    @TestFactory
    Stream<DynamicTest> sortedMap() {
        return Subject.all(
                tree("at-the-top", ASCENDING, DESCENDING),
                tree("at-the-bottom", DESCENDING, ASCENDING),
                tree("in-the-middle", SHUFFLED, SHUFFLED));
    }

    private static Stream<DynamicTest> tree(String where, Brink.Order adding, Brink.Order removing) {
        return Subject.all(
                Brink.subject("tree:" + where, Engine::newSortedMap, LOW, adding, removing)
                        .tests(7_000),
                Brink.subject("tall-tree:" + where, Engine::newSortedMap, TALL, adding, removing)
                        .inARow(8)
                        .tests(800, 120));
    }

    @TestFactory
    Stream<DynamicTest> map() {
        return Subject.all(
                Brink.subject("table:resizing", DefaultMapsTest::twoBuckets, LOW, ASCENDING, SHUFFLED)
                        .tests(13_000),
                new Subject<>("table:crowded", new MapModel(), (engine, dice) -> {
                            LongMap map = twoBuckets(engine);
                            crowd(dice, key -> map.put(key, dice.value()));
                            return map;
                        })
                        .tests(18_000));
    }

    @TestFactory
    Stream<DynamicTest> set() {
        return new Subject<>("set:crowded", new SetModel(), (engine, dice) -> {
                    LongSet set = engine.newSet(SetAlgorithm.BUCKET_HASH, 1);
                    crowd(dice, set::add);
                    return set;
                })
                .tests(37_000);
    }

    @TestFactory
    Stream<DynamicTest> bytesMap() {
        return Subject.all(
                new Subject<>("bytes-map:sparse", new BytesMapModel(), (engine, dice) -> engine.newBytesMap())
                        .tests(14_000),
                new Subject<>("bytes-map:colliding", new BytesMapModel(), (engine, dice) -> Colliding.map(engine))
                        .tests(10_000),
                new Subject<>("bytes-map:crowded", new BytesMapModel(), (engine, dice) -> {
                            BytesMap map = engine.newBytesMap(1);
                            crowd(dice, key -> map.put(BytesMapModel.bytes(key), BytesMapModel.bytes(dice.value())));
                            return map;
                        })
                        .tests(8_000));
    }

    @TestFactory
    Stream<DynamicTest> longBytesMap() {
        return Subject.all(
                new Subject<>(
                                "long-bytes-map:sparse",
                                new LongBytesMapModel(),
                                (engine, dice) -> engine.newLongBytesMap())
                        .tests(24_000),
                new Subject<>("long-bytes-map:crowded", new LongBytesMapModel(), (engine, dice) -> {
                            LongBytesMap map = engine.newLongBytesMap(1);
                            crowd(dice, key -> map.put(key, BytesMapModel.bytes(dice.value())));
                            return map;
                        })
                        .tests(14_000));
    }

    @TestFactory
    Stream<DynamicTest> counters() {
        return Subject.all(
                new Subject<>("counters:hot", new CountersModel(), (engine, dice) -> {
                            dice.useKeys(1, 1 + dice.roll(2));
                            return engine.newCounters();
                        })
                        .tests(33_000),
                new Subject<>("counters:resizing", new CountersModel(), (engine, dice) -> {
                            LongCounters counters = engine.newCounters();
                            for (int key = 18 + dice.roll(3); key > 0; key--) { // the first table doubles past 20 keys
                                counters.increment(100 + key);
                            }
                            return counters;
                        })
                        .inARow(3)
                        .tests(5_000));
    }

    private static LongMap twoBuckets(Engine engine) {
        return engine.newMap(MapAlgorithm.BUCKET_HASH, 1);
    }

    /** Brings two or four buckets near their fullest. Each engine hashes differently, so some spill and refill. */
    private static void crowd(Dice dice, LongConsumer add) {
        for (long key = dice.oneIn(2) ? 5 + dice.roll(3) : 12 + dice.roll(4); key > 0; key--) {
            add.accept(100 + key);
        }
        dice.useKeys(1, 2, 3, 101, 102);
    }
}
