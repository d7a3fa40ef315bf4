package io.unheap.parts;

import io.unheap.memory.Pointers;
import io.unheap.reclaim.Guard;

/** Addresses kept in words that are not links, so that no scheme counts or tags them. {@link Guard#node} reads one. */
public final class Offsets {
    private Offsets() {}

    /** Returns an untagged pointer to a node or block, or to nothing. */
    public static long of(Guard guard, long address) {
        return Pointers.withTag(guard.swung(0, address, 0), 0);
    }

    /** Returns a word's address unchanged, in a form from which the JIT proves the bounds and alignment checks near it. */
    public static long bounded(long address) {
        return address & ((1L << 60) - Long.BYTES);
    }
}
