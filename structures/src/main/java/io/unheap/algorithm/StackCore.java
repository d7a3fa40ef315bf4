package io.unheap.algorithm;

import io.unheap.reclaim.Guard;

/** A stack algorithm. */
public interface StackCore extends Core {
    /** Adds a value on top. */
    void push(Guard guard, long value);

    /** Removes the top value, leaving it in {@link Results}, and returns whether there was one. */
    boolean pop(Guard guard);

    /** Returns whether there is no value. */
    default boolean isEmpty(Guard guard) {
        return size(guard) == 0;
    }
}
