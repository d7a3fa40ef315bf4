package io.unheap.hash;

import io.unheap.core.Entries;
import io.unheap.memory.Words;
import io.unheap.reclaim.Shape;

/**
 * The node that holds all of a bucket's entries when they do not fit inline.
 *
 * <pre>
 * spill:  0 header   8 length   16 a mask word for each 32 entries   then the keys   then the values
 * </pre>
 *
 * Entries never change. A removal clears a mask bit, so it needs no memory. Any other write freezes the masks and
 * replaces the node.
 */
final class Spill {
    static final Shape SHAPE = Shape.pinnable(0, 24);

    private static final long LENGTH = 8;
    private static final long MASKS = 16;
    private static final long FROZEN = 1L << 32;

    private Spill() {}

    static long bytes(int length) {
        return keys(0, length) + 2L * length * Long.BYTES;
    }

    /** Starts to fetch a typical spill's three cache lines at once. The result must be used; see {@link Words#touch}. */
    static long touch(long spill) {
        return Words.touch(spill) ^ Words.touch(spill + 72) ^ Words.touch(spill + 144);
    }

    static int length(long spill) {
        return (int) Words.get(spill + LENGTH);
    }

    /** Returns where a key was stored, or -1. Whether it is still live is for its mask to say. */
    static int indexOf(long spill, long key) {
        int length = length(spill);
        long keys = keys(spill, length);
        for (int i = 0; i < length; i++) {
            if (Words.get(keys + (long) i * Long.BYTES) == key) {
                return i;
            }
        }
        return -1;
    }

    static long value(long spill, int index) {
        int length = length(spill);
        return Words.get(keys(spill, length) + ((long) length + index) * Long.BYTES);
    }

    /** Returns the mask word that covers an entry. */
    static long mask(long spill, int index) {
        return Words.getAcquire(maskAddress(spill, index));
    }

    static boolean isLive(long mask, int index) {
        return (mask & bit(index)) != 0;
    }

    static boolean isFrozen(long mask) {
        return (mask & FROZEN) != 0;
    }

    static boolean tryRemove(long spill, int index, long mask) {
        return Words.compareAndSet(maskAddress(spill, index), mask, mask ^ bit(index));
    }

    static int liveCount(long spill) {
        int count = 0;
        for (int i = 0, length = length(spill); i < length; i += 32) {
            count += Integer.bitCount((int) mask(spill, i));
        }
        return count;
    }

    static void freeze(long spill) {
        for (int i = 0, length = length(spill); i < length; i += 32) {
            Words.getAndBitwiseOr(maskAddress(spill, i), FROZEN);
        }
    }

    static void copy(long spill, Entries into) {
        int length = length(spill);
        long keys = keys(spill, length);
        for (int i = 0; i < length; i++) {
            if (isLive(mask(spill, i), i)) {
                into.add(Words.get(keys + (long) i * Long.BYTES), Words.get(keys + ((long) length + i) * Long.BYTES));
            }
        }
    }

    /** Fills a new node, which has room for at least these entries. */
    static void fill(long spill, Entries entries, int from, int to) {
        int length = to - from;
        long keys = keys(spill, length);
        Words.set(spill + LENGTH, length);
        for (int i = 0; i < length; i += 32) {
            Words.set(maskAddress(spill, i), (1L << Math.min(32, length - i)) - 1);
        }
        for (int i = 0; i < length; i++) {
            Words.set(keys + (long) i * Long.BYTES, entries.key(from + i));
            Words.set(keys + ((long) length + i) * Long.BYTES, entries.value(from + i));
        }
    }

    private static long keys(long spill, int length) {
        return spill + MASKS + Math.max(1, (length + 31L) >>> 5) * Long.BYTES;
    }

    private static long maskAddress(long spill, int index) {
        return spill + MASKS + (long) (index >>> 5) * Long.BYTES;
    }

    private static long bit(int index) {
        return 1L << (index & 31);
    }
}
