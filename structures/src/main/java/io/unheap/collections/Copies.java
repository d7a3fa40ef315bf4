package io.unheap.collections;

import java.util.Arrays;
import org.agrona.DirectBuffer;

/** Copies ranges to arrays, so that a {@link BytesMap} written outside this library takes ranges too. Ours copy none. */
final class Copies {
    private Copies() {}

    static byte[] of(String name, byte[] array, int offset, int length) {
        check(name, array.length, offset, length);
        return Arrays.copyOfRange(array, offset, offset + length);
    }

    static byte[] of(String name, DirectBuffer buffer, int offset, int length) {
        check(name, buffer.capacity(), offset, length);
        byte[] copy = new byte[length];
        buffer.getBytes(offset, copy);
        return copy;
    }

    private static void check(String name, int size, int offset, int length) {
        if (offset < 0 || length < 0 || length > (long) size - offset) {
            throw new IllegalArgumentException(name + "'s offset and length must lie within its " + size
                    + " bytes, but are " + offset + " and " + length);
        }
    }
}
