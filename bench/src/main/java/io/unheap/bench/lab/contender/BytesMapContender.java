package io.unheap.bench.lab.contender;

/** One thread's handle on a map of byte arrays, ours or a peer's, with that thread's buffers. */
public interface BytesMapContender extends AutoCloseable {
    int KEY_BYTES = 16;
    int VALUE_BYTES = 100;

    /** Returns something from the first word of a key's value, or 0, by the map's cheapest way to read. */
    long read(byte[] key);

    void put(byte[] key, byte[] value);

    void remove(byte[] key);

    /** Closes the map, for all threads. */
    @Override
    void close();
}
