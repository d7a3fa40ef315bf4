package io.unheap.bench.jmh;

import static io.unheap.bench.jmh.Duel.BATCH;

import io.unheap.Engine;
import io.unheap.bench.jmh.Duel.Side;
import io.unheap.collections.Codec;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * Looks up one of 100,000 strings of 14 characters, chosen evenly, and reads its {@code Long}. The lookups pass the very
 * objects that were put, which is the JDK's best case: it has their hashes already, and compares no characters.
 */
final class StringsWork {
    private static final int KEYS = 100_000;
    private static final int DRAWS = 1 << 18;

    private final String[] draws;
    private int start;

    /** Fills a map, and draws from its keys. */
    private StringsWork(Map<String, Long> map) {
        List<String> keys = IntStream.range(0, KEYS)
                .mapToObj(number -> "account-" + (KEYS + number))
                .toList();
        keys.forEach(key -> map.put(key, (long) key.hashCode()));
        draws = new SplittableRandom(0).ints(DRAWS, 0, KEYS).mapToObj(keys::get).toArray(String[]::new);
    }

    static List<Duel> rows() {
        return List.of(new Duel(
                "String lookups, 100,000 keys", "ConcurrentHashMap", 1, 0.25, StringsWork::ours, StringsWork::jdk));
    }

    /** Returns the index of the next batch's first draw. */
    private int nextBatch() {
        start = (start + BATCH) & (DRAWS - 1);
        return start;
    }

    private static Side ours(Engine engine) {
        Map<String, Long> map = engine.newBytesMap().asMap(Codec.STRING, Codec.LONG);
        StringsWork keys = new StringsWork(map);
        return thread -> sink -> {
            int first = keys.nextBatch();
            for (int i = first; i < first + BATCH; i++) {
                sink.consume(Objects.requireNonNull(map.get(keys.draws[i])).longValue());
            }
            return BATCH;
        };
    }

    private static Side jdk() {
        Map<String, Long> map = new ConcurrentHashMap<>();
        StringsWork keys = new StringsWork(map);
        return thread -> sink -> {
            int first = keys.nextBatch();
            for (int i = first; i < first + BATCH; i++) {
                sink.consume(Objects.requireNonNull(map.get(keys.draws[i])).longValue());
            }
            return BATCH;
        };
    }
}
