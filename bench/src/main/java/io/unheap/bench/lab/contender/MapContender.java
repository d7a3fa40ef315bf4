package io.unheap.bench.lab.contender;

/** A map of longs, ours or a peer's. A measuring JVM uses one implementation, so these calls are inlined. */
public interface MapContender extends AutoCloseable {
    /** Returns a key's value, or -1. */
    long get(long key);

    void put(long key, long value);

    void remove(long key);

    @Override
    default void close() {}
}
