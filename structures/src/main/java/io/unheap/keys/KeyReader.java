package io.unheap.keys;

import java.util.HexFormat;

/** The bytes of a key as it is read. Anybody may have stored them, so they are not trusted. */
public final class KeyReader {
    private static final int MOST_SHOWN = 64;

    private final byte[] bytes;
    private int position;
    private int flipped;

    KeyReader(byte[] bytes) {
        this.bytes = bytes;
    }

    /** Returns the next byte, from 0 to 255. */
    int next() {
        if (position == bytes.length) {
            throw malformed("they end too soon");
        }
        return (bytes[position++] ^ flipped) & 0xFF;
    }

    /** Starts flipping the bits of what is read, or stops. */
    void flip() {
        flipped = ~flipped;
    }

    void requireEnd() {
        if (position < bytes.length) {
            throw malformed("a key ends after " + position + " of them");
        }
    }

    IllegalArgumentException malformed(String reason) {
        String shown = HexFormat.ofDelimiter(" ").formatHex(bytes, 0, Math.min(bytes.length, MOST_SHOWN));
        return new IllegalArgumentException("The bytes [" + shown + (bytes.length > MOST_SHOWN ? " ...]" : "]")
                + " are not a key of this codec: " + reason);
    }
}
