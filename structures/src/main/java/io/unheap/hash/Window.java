package io.unheap.hash;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * Where a {@link BucketMap}'s root table is, in one word, for lookups that take no guard. The word changes before the table
 * that it names is retired, so a reader that finds it unchanged has read a table that was not freed.
 *
 * <pre>
 * word:  bits 0-5 shift   6 unused   7-35 offset of the buckets, a multiple of 128   36-63 generation
 * </pre>
 */
final class Window {
    private static final int GENERATION_SHIFT = 36;
    private static final long OFFSET = (1L << GENERATION_SHIFT) - Bucket.BYTES;
    private static final VarHandle WORD;

    static {
        try {
            WORD = MethodHandles.lookup().findVarHandle(Window.class, "word", long.class);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("No field word", e);
        }
    }

    private final long base;
    private volatile long word;

    /** Opens on a map's first table, which is generation 0, in the region at {@code base}. */
    Window(long base, long table) {
        this.base = base;
        this.word = describe(table, 0);
    }

    long word() {
        return word;
    }

    long bucketOf(long seen, long hash) {
        // A shift uses only the low six bits. The masks change nothing, and spare the bounds checks.
        return ((base + (seen & OFFSET)) & ((1L << 60) - 1)) + ((hash >>> seen) & Integer.MAX_VALUE) * Bucket.BYTES;
    }

    /** Moves on to a table that has become the root, unless a later one is there already. */
    void advance(long table, long generation) {
        long next = describe(table, generation);
        long seen;
        do {
            seen = word;
        } while ((next >>> GENERATION_SHIFT << GENERATION_SHIFT) - (seen >>> GENERATION_SHIFT << GENERATION_SHIFT) > 0
                && !WORD.compareAndSet(this, seen, next));
    }

    private long describe(long table, long generation) {
        return (generation << GENERATION_SHIFT) | (Tables.bucketAt(table, 0) - base) | Tables.shift(table);
    }
}
