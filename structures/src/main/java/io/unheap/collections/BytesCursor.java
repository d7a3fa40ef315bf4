package io.unheap.collections;

/**
 * One thread's weakly consistent walk over a range of a {@link SortedBytesMap}. It copies a few entries at a time to the
 * heap, so it holds no native memory and needs no closing. The arrays that it returns are the caller's to keep or change.
 */
public interface BytesCursor {
    /** Moves to the next entry, and returns whether there is one. */
    boolean next();

    /** Returns the current entry's key; throws {@link IllegalStateException} unless {@link #next} last said true. */
    byte[] key();

    /** Returns the current entry's value; throws {@link IllegalStateException} unless {@link #next} last said true. */
    byte[] value();
}
