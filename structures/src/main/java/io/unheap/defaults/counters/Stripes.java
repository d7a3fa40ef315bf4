package io.unheap.defaults.counters;

import io.unheap.memory.Pointers;
import io.unheap.memory.Words;
import io.unheap.parts.StripedCount;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Shape;

/**
 * The counter of a key that threads share: a cache line for each of them.
 *
 * <pre>
 * node:    0 header   8 the sum that it began with   64, 128, ... a stripe each
 * stripe:  bit 0 frozen   1-63 a signed part of the sum
 * </pre>
 *
 * A frozen stripe never changes, so whoever has frozen them all knows the final sum.
 */
final class Stripes {
    static final int COUNT = StripedCount.STRIPES;

    private static final int LINE = 64;
    static final int BYTES = (1 + COUNT) * LINE;

    private static final Shape SHAPE = Shape.pinnable(0, BYTES);
    private static final long BASE = 8;
    private static final long FROZEN = 1;

    /** How an attempt to add has ended. */
    enum Attempt {
        ADDED,
        /** Another thread changed the stripe first. */
        CONTENDED,
        /** The stripe is frozen, or too small for the result. */
        REFUSED
    }

    private Stripes() {}

    /** Returns a new node that starts at {@code sum}, held in {@code slot}, or null. */
    static long tryCreate(Guard guard, int slot, long sum) {
        long node = guard.tryAllocate(slot, SHAPE, BYTES);
        if (node != Pointers.NULL) {
            Words.set(node + BASE, sum);
            for (int stripe = 0; stripe < COUNT; stripe++) {
                Words.set(address(node, stripe), 0);
            }
        }
        return node;
    }

    static Attempt tryAdd(long node, int stripe, long delta) {
        long address = address(node, stripe);
        long word = Words.get(address);
        long part = (word >> 1) + delta; // if this wraps, so does the sum
        if ((word & FROZEN) != 0 || part << 1 >> 1 != part) {
            return Attempt.REFUSED;
        }
        return Words.compareAndSet(address, word, part << 1) ? Attempt.ADDED : Attempt.CONTENDED;
    }

    static long sum(long node) {
        long sum = Words.get(node + BASE);
        for (int stripe = 0; stripe < COUNT; stripe++) {
            sum += Words.getAcquire(address(node, stripe)) >> 1;
        }
        return sum;
    }

    /** Stops all adding, and returns the final sum. */
    static long freeze(long node) {
        for (int stripe = 0; stripe < COUNT; stripe++) {
            Words.getAndBitwiseOr(address(node, stripe), FROZEN);
        }
        return sum(node);
    }

    private static long address(long node, int stripe) {
        return node + LINE + (long) (stripe & (COUNT - 1)) * LINE;
    }
}
