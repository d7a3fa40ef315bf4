package io.unheap.bench.lab.duel;

import static io.unheap.bench.lab.duel.Duel.BATCH;

import io.unheap.Engine;
import io.unheap.bench.lab.duel.Duel.DuelSide;
import io.unheap.bench.lab.keys.KeyBatches;
import io.unheap.collections.LongSortedMap;
import java.util.List;
import java.util.concurrent.ConcurrentSkipListMap;

/** Adds a size to one of 200 price levels, chosen evenly. */
final class LevelsWork {
    private static final String NAME = "addAndGet on 200 sorted keys";
    private static final String PEER = "ConcurrentSkipListMap.merge";
    private static final long SIZE = 100;

    private LevelsWork() {}

    static List<Duel> rows() {
        return List.of(
                new Duel(NAME, PEER, 1, 1.2, LevelsWork::ours, LevelsWork::jdk),
                new Duel(NAME + ", 2 threads", PEER, 2, 0, LevelsWork::ours, LevelsWork::jdk));
    }

    private static KeyBatches prices(int thread) {
        return KeyBatches.uniform(5_850_000, 100, 200, thread);
    }

    private static DuelSide ours(Engine engine) {
        LongSortedMap levels = engine.newSortedMap();
        return thread -> {
            KeyBatches prices = prices(thread);
            return sink -> {
                prices.nextBatch();
                for (int i = 0; i < BATCH; i++) {
                    sink.consume(levels.addAndGet(prices.key(i), SIZE));
                }
                return BATCH;
            };
        };
    }

    private static DuelSide jdk() {
        ConcurrentSkipListMap<Long, Long> levels = new ConcurrentSkipListMap<>();
        return thread -> {
            KeyBatches prices = prices(thread);
            return sink -> {
                prices.nextBatch();
                for (int i = 0; i < BATCH; i++) {
                    sink.consume(levels.merge(prices.key(i), SIZE, Long::sum));
                }
                return BATCH;
            };
        };
    }
}
