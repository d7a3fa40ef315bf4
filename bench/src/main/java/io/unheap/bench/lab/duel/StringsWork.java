package io.unheap.bench.lab.duel;

import static io.unheap.bench.lab.duel.Duel.BATCH;

import io.unheap.Engine;
import io.unheap.bench.lab.duel.Duel.DuelSide;
import io.unheap.collections.Codec;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * Looks up one of 100,000 strings of 14 characters, chosen evenly, and reads its {@code Long}. In one row the lookups pass
 * the very objects that were put, which is the JDK's best case: it has their hashes already, and compares no characters.
 * In the other they pass new strings with the same characters, as a parser makes them; both sides pay for making those.
 */
final class StringsWork {
    private static final String NAME = "String lookups, 100,000 keys";
    private static final String PEER = "ConcurrentHashMap";
    private static final int KEY_LENGTH = 14;
    private static final int KEYS = 100_000;
    private static final int DRAWS = 1 << 18;

    private final String[] draws;
    /** The draws' characters, end to end. */
    private final byte[] feed;

    private int start;

    /** Fills a map, and draws from its keys. */
    private StringsWork(Map<String, Long> map) {
        List<String> keys = IntStream.range(0, KEYS)
                .mapToObj(number -> "account-" + (KEYS + number))
                .toList();
        keys.forEach(key -> map.put(key, (long) key.hashCode()));
        draws = new SplittableRandom(0).ints(DRAWS, 0, KEYS).mapToObj(keys::get).toArray(String[]::new);
        feed = String.join("", draws).getBytes(StandardCharsets.ISO_8859_1);
    }

    static List<Duel> rows() {
        return List.of(
                new Duel(NAME, PEER, 1, 0.25, StringsWork::ours, StringsWork::jdk),
                new Duel(NAME + ", just parsed", PEER, 1, 0, StringsWork::oursParsing, StringsWork::jdkParsing));
    }

    /** Returns the index of the next batch's first draw. */
    private int nextBatch() {
        start = (start + BATCH) & (DRAWS - 1);
        return start;
    }

    private String parse(int draw) {
        return new String(feed, draw * KEY_LENGTH, KEY_LENGTH, StandardCharsets.ISO_8859_1);
    }

    private static DuelSide ours(Engine engine) {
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

    private static DuelSide jdk() {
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

    private static DuelSide oursParsing(Engine engine) {
        Map<String, Long> map = engine.newBytesMap().asMap(Codec.STRING, Codec.LONG);
        StringsWork keys = new StringsWork(map);
        return thread -> sink -> {
            int first = keys.nextBatch();
            for (int i = first; i < first + BATCH; i++) {
                sink.consume(Objects.requireNonNull(map.get(keys.parse(i))).longValue());
            }
            return BATCH;
        };
    }

    private static DuelSide jdkParsing() {
        Map<String, Long> map = new ConcurrentHashMap<>();
        StringsWork keys = new StringsWork(map);
        return thread -> sink -> {
            int first = keys.nextBatch();
            for (int i = first; i < first + BATCH; i++) {
                sink.consume(Objects.requireNonNull(map.get(keys.parse(i))).longValue());
            }
            return BATCH;
        };
    }
}
