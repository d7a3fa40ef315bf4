package io.unheap.bench.lab.duel;

import static io.unheap.bench.lab.duel.Duel.BATCH;

import io.unheap.Engine;
import io.unheap.bench.lab.duel.Duel.DuelSide;
import io.unheap.bench.lab.keys.KeyBatches;
import io.unheap.collections.LongCounters;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;

/** Two threads each add 1 to one of 1,000 counters, chosen by Zipf's law. */
final class CountersWork {
    private static final int COUNTERS = 1000;

    private CountersWork() {}

    static List<Duel> rows() {
        return List.of(new Duel(
                "1,000 skewed counters, 2 threads",
                "ConcurrentHashMap of LongAdder",
                2,
                1,
                CountersWork::ours,
                CountersWork::jdk));
    }

    private static DuelSide ours(Engine engine) {
        LongCounters counters = engine.newCounters();
        return thread -> {
            KeyBatches keys = KeyBatches.zipf(COUNTERS, thread);
            return sink -> {
                keys.nextBatch();
                for (int i = 0; i < BATCH; i++) {
                    counters.increment(keys.key(i));
                }
                return BATCH;
            };
        };
    }

    /** The frequency map that the Javadoc of both classes advises. */
    private static DuelSide jdk() {
        ConcurrentHashMap<Long, LongAdder> counters = new ConcurrentHashMap<>();
        return thread -> {
            KeyBatches keys = KeyBatches.zipf(COUNTERS, thread);
            return sink -> {
                keys.nextBatch();
                for (int i = 0; i < BATCH; i++) {
                    counters.computeIfAbsent(keys.key(i), key -> new LongAdder())
                            .increment();
                }
                return BATCH;
            };
        };
    }
}
