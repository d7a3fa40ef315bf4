package io.unheap.parts;

import io.unheap.memory.Words;
import io.unheap.reclaim.Guard;

/**
 * A count in zeroed native memory, spread over cache lines so that writers seldom share one. A line has two words. The first
 * belongs to the guard with that line's number, which needs no atomic instruction for it; later guards share the second.
 */
public final class StripedCount {
    private static final int LINE = 64;
    /** The top bits of a stripe count its additions. */
    private static final int TICKET_BITS = 6;

    private static final int TICKET_SHIFT = Long.SIZE - TICKET_BITS;
    /** How many cache lines it takes to keep this machine's running threads apart: a power of two. */
    public static final int STRIPES =
            Math.clamp(2L * Integer.highestOneBit(Runtime.getRuntime().availableProcessors()), 4, 64);

    /** The bytes that a count takes. */
    public static final int BYTES = STRIPES * LINE;

    private StripedCount() {}

    /** Adds to the count at {@code address}. Returns a ticket that cycles through 0 to 63, for sampling. */
    public static int add(Guard guard, long address, long delta) {
        long line = Offsets.bounded(address) + (long) (guard.number() & (STRIPES - 1)) * LINE;
        long step = delta + (1L << TICKET_SHIFT);
        long before;
        if (guard.number() < STRIPES) {
            before = Words.get(line);
            Words.setRelease(line, before + step);
        } else {
            before = Words.getAndAdd(line + Long.BYTES, step);
        }
        return (int) (before >>> TICKET_SHIFT);
    }

    /** Returns the count at {@code address}, or 0 if writers under way make it seem negative. */
    public static long sum(long address) {
        long sum = 0;
        for (long offset = 0; offset < BYTES; offset += LINE) {
            sum += Words.getAcquire(address + offset) + Words.getAcquire(address + offset + Long.BYTES);
        }
        return Math.max(0, sum << TICKET_BITS >> TICKET_BITS);
    }
}
