package io.unheap.bench.jmh;

import java.util.SplittableRandom;
import org.apache.commons.math3.distribution.ZipfDistribution;
import org.apache.commons.math3.random.Well19937c;

/**
 * One thread's keys, drawn before the measurement and then read in a circle. The same thread of both sides gets the same
 * keys, as primitives: a peer that needs them boxed boxes them, as it would have to for keys that come from a feed.
 */
final class Draws {
    private static final int COUNT = 1 << 16;

    private final long[] keys;
    private int start;

    private Draws(long[] keys) {
        this.keys = keys;
    }

    /** Draws evenly from {@code count} keys that lie {@code step} apart. */
    static Draws uniform(long first, long step, int count, int thread) {
        return new Draws(new SplittableRandom(thread)
                .longs(COUNT, 0, count)
                .map(number -> first + step * number)
                .toArray());
    }

    /** Draws from {@code count} scattered keys by Zipf's law: the nth commonest comes 1/n times as often as the first. */
    static Draws zipf(int count, int thread) {
        ZipfDistribution ranks = new ZipfDistribution(new Well19937c(thread), count, 1);
        long[] keys = new long[COUNT];
        for (int i = 0; i < COUNT; i++) {
            keys[i] = Keys.of(ranks.sample());
        }
        return new Draws(keys);
    }

    /** Moves on to the next {@link Duel#BATCH} keys. */
    void nextBatch() {
        start = (start + Duel.BATCH) & (COUNT - 1);
    }

    /** Returns one of this batch's keys. */
    long key(int index) {
        return keys[start + index];
    }
}
