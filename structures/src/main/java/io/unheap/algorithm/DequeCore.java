package io.unheap.algorithm;

import io.unheap.reclaim.Guard;

/** A deque algorithm whose removals never allocate. Its scan adds each element as a key, first to last. */
public interface DequeCore extends Scannable {
    /** One end of a deque. */
    enum End {
        FIRST,
        LAST
    }

    /** Inserts a value, and returns false if that end is at the deque's capacity. */
    boolean push(Guard guard, End end, long value);

    /** Removes the value at an end, leaving it in {@link Results}, and returns whether there was one. */
    boolean pop(Guard guard, End end);

    /** Leaves the value at an end in {@link Results}, and returns whether there is one. */
    boolean peek(Guard guard, End end);

    /** Returns what to throw for a push that returned false. */
    CapacityException full();
}
