package io.unheap.algorithm;

import io.unheap.reclaim.Guard;

/** A priority queue algorithm. In {@link Results}, an entry's priority is its key. */
public interface PriorityQueueCore extends Core {
    /** Adds an entry, beside any of equal priority. */
    void offer(Guard guard, long priority, long value);

    /** Removes an entry of the lowest priority, leaving it in {@link Results}, and returns whether there was one. */
    boolean poll(Guard guard);

    /** Leaves an entry of the lowest priority in {@link Results}, and returns whether there is one. */
    boolean peek(Guard guard);
}
