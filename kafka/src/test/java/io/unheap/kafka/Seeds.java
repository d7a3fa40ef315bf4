package io.unheap.kafka;

import java.util.stream.LongStream;

/** The seeds of a random test: ten times as many in the deep profile, or the one in {@code -Dunheap.seed}. */
final class Seeds {
    private Seeds() {}

    static LongStream first(int count) {
        Long only = Long.getLong("unheap.seed");
        return only != null
                ? LongStream.of(only)
                : LongStream.range(0, Boolean.getBoolean("unheap.deep") ? 10L * count : count);
    }
}
