package io.unheap.core;

import io.unheap.memory.Words;

/** A count in zeroed native memory, spread over cache lines so that writers seldom share one. */
public final class StripedCount {
    private static final int LINE = 64;
    private static final int STRIPES =
            Math.clamp(2L * Integer.highestOneBit(Runtime.getRuntime().availableProcessors()), 4, 64);

    /** The bytes that a count takes. */
    public static final int BYTES = STRIPES * LINE;

    private StripedCount() {}

    /** Adds to the count at {@code address}. */
    public static void add(long address, long delta) {
        Words.getAndAdd(address + (Thread.currentThread().threadId() & (STRIPES - 1)) * LINE, delta);
    }

    /** Returns the count at {@code address}, or 0 if writers under way make it seem negative. */
    public static long sum(long address) {
        long sum = 0;
        for (long offset = 0; offset < BYTES; offset += LINE) {
            sum += Words.getAcquire(address + offset);
        }
        return Math.max(0, sum);
    }
}
