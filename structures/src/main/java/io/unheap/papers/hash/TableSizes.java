package io.unheap.papers.hash;

import io.unheap.collections.Option;
import io.unheap.collections.Options;
import io.unheap.memory.Words;
import io.unheap.reclaim.Guard;

/** How a size hint becomes the length of a table. */
final class TableSizes {
    /** How many entries a fixed-size table is built for when there is no hint. */
    static final long DEFAULT_CAPACITY = 1 << 14;

    /** More than any engine can hold, and small enough that sizes in bytes do not overflow. */
    private static final long LIMIT = 1L << 40;

    private static final long HUGE_PAGE = 2L << 20;

    private TableSizes() {}

    /** Returns how many entries a fixed-size table must hold. */
    static long capacity(Options options) {
        return Math.min(options.getOrDefault(Option.SIZE_HINT, DEFAULT_CAPACITY), LIMIT);
    }

    /** Returns how many entries a growing table should hold before it first grows. */
    static long expected(Options options) {
        return Math.min(options.getOrDefault(Option.SIZE_HINT, 0L), LIMIT);
    }

    /** Returns the least power of two that is at least {@code wanted}, and at least 2. */
    static long powerOfTwo(long wanted) {
        return Long.highestOneBit(Math.max(wanted, 2) - 1) << 1;
    }

    /** Returns the shift that leaves of a hash an index below {@code length}, a power of two. */
    static int shift(long length) {
        return Long.numberOfLeadingZeros(length) + 1;
    }

    /**
     * Writes a zero to each huge page of a table's zeroed words, and returns their address. Before Linux 6.13, a fresh huge
     * page that is read before it is written becomes small pages.
     */
    static long writeFirst(long address, long bytes) {
        for (long offset = 0; offset < bytes; offset += HUGE_PAGE) {
            Words.set(address + offset, 0);
        }
        return address;
    }

    /** Returns a zeroed block for a table. */
    static long allocate(Guard guard, long bytes) {
        return writeFirst(guard.allocateBlock(bytes), bytes);
    }
}
