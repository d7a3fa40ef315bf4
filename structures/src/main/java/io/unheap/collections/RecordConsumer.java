package io.unheap.collections;

/** Receives a key of a {@link LongBytesMap} and, for the length of the call, a view of its record. */
@FunctionalInterface
public interface RecordConsumer {
    /** Takes one entry. */
    void accept(long key, BytesView record);
}
