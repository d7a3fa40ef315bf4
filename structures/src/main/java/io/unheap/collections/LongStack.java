package io.unheap.collections;

import java.util.function.LongConsumer;

/** A last-in, first-out stack. Every {@code long} is a legal element. */
public interface LongStack extends NativeCollection {
    /** Adds a value on top. */
    void push(long value);

    /** Removes and returns the top value, or returns {@code fallback}. */
    long popOrDefault(long fallback);

    /** Removes the top value and then passes it to {@code action}; returns false if there is none. */
    boolean pop(LongConsumer action);
}
