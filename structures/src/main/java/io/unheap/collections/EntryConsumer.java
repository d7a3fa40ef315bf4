package io.unheap.collections;

/** Receives a key and its value, unboxed. */
@FunctionalInterface
public interface EntryConsumer {
    /** Receives one entry. */
    void accept(long key, long value);
}
