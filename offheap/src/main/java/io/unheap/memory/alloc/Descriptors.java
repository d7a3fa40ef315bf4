package io.unheap.memory.alloc;

import io.unheap.memory.Words;

/**
 * One descriptor for each page, in a table beside the pages, so that blocks need no prefix.
 *
 * <pre>
 * descriptor:  0 anchor (first page of a superblock only)   8 owner
 * owner:       heap in the low byte; above it the superblock's first page, or a large block's length in pages
 * </pre>
 */
final class Descriptors {
    static final int BYTES = 16;
    /** The heap number of a large block. */
    static final int LARGE = 255;

    private static final int OWNER = 8;

    private final long table;

    Descriptors(long table) {
        this.table = table;
    }

    long anchorAddress(int page) {
        return table + (long) page * BYTES;
    }

    long owner(int page) {
        return Words.get(anchorAddress(page) + OWNER);
    }

    void setOwner(int page, int heap, int detail) {
        Words.set(anchorAddress(page) + OWNER, ((long) detail << 8) | heap);
    }

    static int heap(long owner) {
        return (int) owner & 255;
    }

    static int detail(long owner) {
        return (int) (owner >>> 8);
    }
}
