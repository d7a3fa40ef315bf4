package io.unheap.memory.alloc;

/**
 * The word that holds a superblock's whole state.
 *
 * <pre>
 * 63    31 30    24 23     22 21     11 10      0
 * [ tag  ] [ heap ] [ state ] [ count ] [ avail ]
 * </pre>
 *
 * {@code avail} indexes the first free block and {@code count} is how many free blocks nobody has reserved. Every change
 * bumps the tag. The paper has no {@code heap} field: it lets us recognise a descriptor that has changed hands.
 */
final class Anchor {
    static final int EMPTY = 0;
    static final int ACTIVE = 1;
    static final int PARTIAL = 2;
    static final int FULL = 3;

    private static final int FIELD = (1 << 11) - 1;
    private static final int COUNT_SHIFT = 11;
    private static final int STATE_SHIFT = 22;
    private static final int HEAP_SHIFT = 24;
    private static final int TAG_SHIFT = 31;

    private Anchor() {}

    static int avail(long anchor) {
        return (int) anchor & FIELD;
    }

    static int count(long anchor) {
        return (int) (anchor >>> COUNT_SHIFT) & FIELD;
    }

    static int state(long anchor) {
        return (int) (anchor >>> STATE_SHIFT) & 3;
    }

    static int heap(long anchor) {
        return (int) (anchor >>> HEAP_SHIFT) & 127;
    }

    /** Returns the anchor that follows {@code previous}. */
    static long next(long previous, int heap, int state, int count, int avail) {
        long tag = (previous >>> TAG_SHIFT) + 1;
        return (tag << TAG_SHIFT)
                | ((long) heap << HEAP_SHIFT)
                | ((long) state << STATE_SHIFT)
                | ((long) count << COUNT_SHIFT)
                | (avail & FIELD);
    }
}
