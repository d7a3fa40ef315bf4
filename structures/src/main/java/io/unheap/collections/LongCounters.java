package io.unheap.collections;

/**
 * Lock-free counters, one for each {@code long} key, that many threads add to at once. A key that several threads use
 * gets a cache line for each of them, so they do not slow each other. Sums wrap around as {@code long} arithmetic does.
 *
 * <p>A key is present from its first {@link #add} until it is drained or removed, even while its sum is 0.
 */
public interface LongCounters extends NativeCollection {
    /** Adds {@code delta} to a key's counter. */
    void add(long key, long delta);

    /** Adds 1 to a key's counter. */
    default void increment(long key) {
        add(key, 1);
    }

    /**
     * Returns a key's sum, or 0 if it is absent. As with {@link java.util.concurrent.atomic.LongAdder}, the sum has every
     * addition that ended before this call began, and may or may not have each one that runs beside it.
     */
    long sum(long key);

    /** Removes a key, and returns its sum. An addition that runs beside this call is in that sum or stays counted. */
    long remove(long key);

    /** Passes each key and its {@link #sum} to {@code action}, in no promised order. */
    void forEach(EntryConsumer action);

    /**
     * Removes each key and passes it, once, with its sum to {@code action}. Every addition is passed exactly once: by this
     * drain or, if it runs beside it, perhaps by a later one. If {@code action} throws, the keys not yet passed stay.
     */
    void drain(EntryConsumer action);
}
