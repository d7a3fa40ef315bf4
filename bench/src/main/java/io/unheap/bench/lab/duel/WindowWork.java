package io.unheap.bench.lab.duel;

import static io.unheap.bench.lab.duel.Duel.BATCH;

import io.unheap.Engine;
import io.unheap.bench.lab.duel.Duel.DuelSide;
import io.unheap.collections.EntryConsumer;
import io.unheap.collections.LongSortedMap;
import java.util.List;
import java.util.concurrent.ConcurrentSkipListMap;

/** A window of 100,000 rising keys, on one thread. One operation appends a key and removes the oldest. */
final class WindowWork {
    private static final String NAME = "window of 100,000 rising keys";
    private static final String PEER = "ConcurrentSkipListMap";
    private static final int WIDTH = 100_000;

    /** The next key to append. */
    private long next = WIDTH;

    private WindowWork() {}

    static List<Duel> rows() {
        return List.of(
                new Duel(NAME, PEER + ".pollFirstEntry", 1, 3, WindowWork::oursFinding, WindowWork::jdkFinding),
                new Duel(NAME + ", oldest known", PEER + ".remove", 1, 3, WindowWork::oursByKey, WindowWork::jdkByKey));
    }

    /** Returns the first of the next batch's keys. */
    private long nextBatch() {
        next += BATCH;
        return next - BATCH;
    }

    private static LongSortedMap filled(Engine engine) {
        LongSortedMap window = engine.newSortedMap();
        for (long key = 0; key < WIDTH; key++) {
            window.put(key, key);
        }
        return window;
    }

    private static ConcurrentSkipListMap<Long, Long> filled() {
        ConcurrentSkipListMap<Long, Long> window = new ConcurrentSkipListMap<>();
        for (long key = 0; key < WIDTH; key++) {
            window.put(key, key);
        }
        return window;
    }

    private static DuelSide oursFinding(Engine engine) {
        LongSortedMap window = filled(engine);
        WindowWork keys = new WindowWork();
        long[] oldest = new long[1];
        EntryConsumer keep = (key, value) -> oldest[0] = value;
        return thread -> sink -> {
            long first = keys.nextBatch();
            for (int i = 0; i < BATCH; i++) {
                window.put(first + i, first + i);
                window.pollFirst(keep);
                sink.consume(oldest[0]);
            }
            return BATCH;
        };
    }

    private static DuelSide jdkFinding() {
        ConcurrentSkipListMap<Long, Long> window = filled();
        WindowWork keys = new WindowWork();
        return thread -> sink -> {
            long first = keys.nextBatch();
            for (int i = 0; i < BATCH; i++) {
                window.put(first + i, first + i);
                sink.consume(window.pollFirstEntry().getValue());
            }
            return BATCH;
        };
    }

    private static DuelSide oursByKey(Engine engine) {
        LongSortedMap window = filled(engine);
        WindowWork keys = new WindowWork();
        return thread -> sink -> {
            long first = keys.nextBatch();
            for (int i = 0; i < BATCH; i++) {
                window.put(first + i, first + i);
                sink.consume(window.getAndRemove(first + i - WIDTH, -1));
            }
            return BATCH;
        };
    }

    private static DuelSide jdkByKey() {
        ConcurrentSkipListMap<Long, Long> window = filled();
        WindowWork keys = new WindowWork();
        return thread -> sink -> {
            long first = keys.nextBatch();
            for (int i = 0; i < BATCH; i++) {
                window.put(first + i, first + i);
                sink.consume(window.remove(first + i - WIDTH));
            }
            return BATCH;
        };
    }
}
