package io.unheap.collections;

import java.util.Deque;
import java.util.PrimitiveIterator;
import java.util.function.LongConsumer;

/**
 * A double-ended queue. Every {@code long} is a legal element. Where its capacity or the engine's budget leaves no room,
 * an {@code offer} returns false and an {@code add} throws {@link io.unheap.memory.MemoryBudgetException}.
 */
public interface LongDeque extends NativeCollection {
    /** Inserts a value at the front. */
    void addFirst(long value);

    /** Inserts a value at the back. */
    void addLast(long value);

    /** Inserts a value at the front, and returns false if there is no room. */
    boolean offerFirst(long value);

    /** Inserts a value at the back, and returns false if there is no room. */
    boolean offerLast(long value);

    /** Removes and returns the first value, or returns {@code fallback}. */
    long pollFirstOrDefault(long fallback);

    /** Removes and returns the last value, or returns {@code fallback}. */
    long pollLastOrDefault(long fallback);

    /** Removes the first value and then passes it to {@code action}; returns false if there is none. */
    boolean pollFirst(LongConsumer action);

    /** Removes the last value and then passes it to {@code action}; returns false if there is none. */
    boolean pollLast(LongConsumer action);

    /** Returns the first value, or {@code fallback}. */
    long peekFirstOrDefault(long fallback);

    /** Returns the last value, or {@code fallback}. */
    long peekLastOrDefault(long fallback);

    /** Passes the first value to {@code action} without removing it; returns false if there is none. */
    boolean peekFirst(LongConsumer action);

    /** Passes the last value to {@code action} without removing it; returns false if there is none. */
    boolean peekLast(LongConsumer action);

    /** Returns an iterator over a weakly consistent copy of the values, first to last. It cannot remove. */
    PrimitiveIterator.OfLong iterator();

    /**
     * Returns a live view that boxes. It refuses null, and throws {@link UnsupportedOperationException} when asked to
     * remove an element other than by naming an end. With no room, its {@code add} throws {@link IllegalStateException}.
     */
    default Deque<Long> asDeque() {
        return new DequeView(this);
    }
}
