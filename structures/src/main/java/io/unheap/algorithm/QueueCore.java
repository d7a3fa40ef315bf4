package io.unheap.algorithm;

import io.unheap.reclaim.Guard;

/** A queue algorithm. Its scan adds each element as a key, oldest first. */
public interface QueueCore extends Scannable {
    /** Appends a value, and returns false if the queue is at its capacity. */
    boolean offer(Guard guard, long value);

    /**
     * Appends from 1 to {@code length} values of an array and returns how many, or returns 0 if the queue is at its
     * capacity. If it throws, it has appended none.
     */
    default int offerSome(Guard guard, long[] from, int offset, int length) {
        return offer(guard, from[offset]) ? 1 : 0;
    }

    /** Removes the oldest value, leaving it in {@link Results}, and returns whether there was one. */
    boolean poll(Guard guard);

    /** Leaves the oldest value in {@link Results}, and returns whether there is one. */
    boolean peek(Guard guard);

    /**
     * Removes from 1 to {@code length} values into an array and returns how many, or returns 0 if the queue is empty.
     * If it throws, it has removed none.
     */
    default int pollSome(Guard guard, long[] into, int offset, int length) {
        if (!poll(guard)) {
            return 0;
        }
        into[offset] = Results.value(guard);
        return 1;
    }
}
