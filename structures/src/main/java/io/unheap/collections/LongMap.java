package io.unheap.collections;

import java.util.concurrent.ConcurrentMap;
import java.util.function.LongBinaryOperator;
import java.util.function.LongConsumer;
import java.util.function.LongUnaryOperator;

/** A map in which every {@code long} is a legal key and a legal value. */
public interface LongMap extends NativeCollection {
    /** Returns a key's value, or {@code fallback}. */
    long getOrDefault(long key, long fallback);

    /** Passes a key's value to {@code action} if the key is present, and returns whether it is. */
    boolean get(long key, LongConsumer action);

    /**
     * Looks up every key, overlapping the cache misses, and returns how many are present. Each lookup is atomic, the
     * whole is not.
     *
     * @param values receives each key's value, or {@code fallback}; at least as long as {@code keys}, and may be it
     */
    int getAll(long[] keys, long[] values, long fallback);

    /** Returns whether a key is present. */
    boolean containsKey(long key);

    /** Sets a key's value, and returns whether the key is new. */
    boolean put(long key, long value);

    /** Sets a key's value, and returns the one it had, or {@code fallback}. */
    long getAndPut(long key, long value, long fallback);

    /** Adds an entry unless the key is present, and returns whether it did. */
    boolean putIfAbsent(long key, long value);

    /** Sets a key's value if the key is present, and returns whether it is. */
    boolean replace(long key, long value);

    /** Sets a key's value if it is now {@code expected}, and returns whether it did. */
    boolean replace(long key, long expected, long value);

    /** Adds {@code delta} to a key's value, which counts as 0 if the key is absent, and returns the sum. */
    long addAndGet(long key, long delta);

    /**
     * Replaces a key's value atomically by what {@code function} makes of it, and returns the result. {@code absent}
     * stands for "no entry" both ways: the function gets it if the key is absent, and returns it to leave the key absent.
     *
     * <p>The function runs again if another thread changes the entry meanwhile, so it should have no side effects, and it
     * must not write this key: one that keeps doing so gets an {@link IllegalStateException}. If it throws,
     * nothing changes. Keep it short: in the default sorted map it runs inside the operation, so under epochs a slow one
     * delays reclamation.
     */
    default long compute(long key, long absent, LongUnaryOperator function) {
        long[] old = new long[1];
        while (true) {
            boolean present = get(key, value -> old[0] = value);
            long next = function.applyAsLong(present ? old[0] : absent);
            boolean settled = present
                    ? next == absent ? remove(key, old[0]) : replace(key, old[0], next)
                    : next == absent || putIfAbsent(key, next);
            if (settled) {
                return next;
            }
        }
    }

    /**
     * As {@link #compute}, for a function of the present value and {@code operand}, so that it need capture nothing. For
     * example, {@code accumulate(price, shares, 0, Long::sum)} adds to a total and removes it when it reaches 0.
     */
    default long accumulate(long key, long operand, long absent, LongBinaryOperator function) {
        return compute(key, absent, old -> function.applyAsLong(old, operand));
    }

    /** Removes a key, and returns whether it was present. */
    boolean remove(long key);

    /** Removes a key if its value is {@code expected}, and returns whether it did. */
    boolean remove(long key, long expected);

    /** Removes a key, and returns the value it had, or {@code fallback}. */
    long getAndRemove(long key, long fallback);

    /** Passes each entry to {@code action}. */
    void forEach(EntryConsumer action);

    /** Returns a cursor before the first entry. */
    EntryCursor cursor();

    /** Returns a live, boxing view. */
    default ConcurrentMap<Long, Long> asMap() {
        return new MapView(this);
    }
}
