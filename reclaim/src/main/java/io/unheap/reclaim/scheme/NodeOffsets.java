package io.unheap.reclaim.scheme;

import io.unheap.memory.Pointers;

/** A node's address in 32 bits, as half a header holds it. */
final class NodeOffsets {
    private static final int GRANULE_SHIFT = 4;

    private NodeOffsets() {}

    static int of(long base, long node) {
        return node == Pointers.NULL ? 0 : (int) ((node - base) >>> GRANULE_SHIFT);
    }

    static long node(long base, int offset) {
        return offset == 0 ? Pointers.NULL : base + (Integer.toUnsignedLong(offset) << GRANULE_SHIFT);
    }
}
