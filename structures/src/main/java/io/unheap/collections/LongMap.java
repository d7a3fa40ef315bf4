package io.unheap.collections;

import java.util.concurrent.ConcurrentMap;
import java.util.function.LongConsumer;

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
