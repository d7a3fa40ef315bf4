package io.unheap.bench.lab.contender;

import java.util.function.IntFunction;

/** A sorted map of byte arrays that threads share, ours or a peer's. It keeps no array that it is given. */
public interface SortedBytesContender extends AutoCloseable {
    int VALUE_BYTES = 16;

    /** One thread's way in, with that thread's buffers. Each call is atomic by itself, and reads by the cheapest way. */
    interface SortedHandle {
        /** Returns the first byte of a present key's value. */
        long read(byte[] key);

        /** Gives a present key a new value. */
        void overwrite(byte[] key, byte[] value);

        /** Returns the sum of each key's last byte and each value's first, over {@code count} entries from a key up. */
        long scan(byte[] from, int count);
    }

    /** Adds the keys with the numbers below {@code count}, in that order. */
    void load(int count, IntFunction<byte[]> keys, byte[] value);

    SortedHandle handle();

    /** Returns the memory that the map has come to take. */
    long bytes();

    @Override
    void close();
}
