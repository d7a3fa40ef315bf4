package io.unheap.bench.lab.keys;

import java.util.SplittableRandom;

/**
 * One thread's keys, drawn before the measurement and then read in a circle, a batch at a time. The same thread of both
 * sides of a duel gets the same keys, as primitives: a peer that needs them boxed boxes them, as it would have to for
 * keys that come from a feed.
 */
public final class KeyBatches {
    /** The keys in a batch. */
    public static final int SIZE = 1024;

    private static final int COUNT = 1 << 16;

    private final long[] keys;
    private int start;

    private KeyBatches(long[] keys) {
        this.keys = keys;
    }

    /** Draws evenly from {@code count} keys that lie {@code step} apart. */
    public static KeyBatches uniform(long first, long step, int count, int thread) {
        return new KeyBatches(new SplittableRandom(thread)
                .longs(COUNT, 0, count)
                .map(number -> first + step * number)
                .toArray());
    }

    /** Draws from {@code count} scattered keys by Zipf's law: the nth commonest comes 1/n times as often as the first. */
    public static KeyBatches zipf(int count, int thread) {
        return new KeyBatches(KeySamples.zipfRanks(count, 1, COUNT, thread)
                .mapToLong(KeySamples::scatter)
                .toArray());
    }

    /** Moves on to the next batch. */
    public void nextBatch() {
        start = (start + SIZE) & (COUNT - 1);
    }

    /** Returns one of this batch's keys. */
    public long key(int index) {
        return keys[start + index];
    }
}
