package io.unheap.keys;

import java.util.Arrays;

/** The bytes of a key as it is written. */
public final class KeyWriter {
    private byte[] bytes = new byte[32];
    private int length;
    private int flipped;

    KeyWriter() {}

    /** Appends the low eight bits. */
    void put(int bits) {
        if (length == bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.multiplyExact(length, 2));
        }
        bytes[length++] = (byte) (bits ^ flipped);
    }

    /** Starts flipping the bits of what is written, or stops. */
    void flip() {
        flipped = ~flipped;
    }

    byte[] toArray() {
        return Arrays.copyOf(bytes, length);
    }
}
