package io.unheap.bytes;

import io.unheap.memory.Payloads;

/**
 * Measures, hashes, compares and copies a string's UTF-8 form without making it. Each method but the first is given the
 * {@link #length}, which equals the string's own just when the string is ASCII; it is then read a word at a time.
 */
public final class Utf8 {
    /** What {@link #asciiWord} returns for other characters. No word of ASCII is negative. */
    public static final long NOT_ASCII = -1;

    private static final long ABOVE_ASCII = 0xFF80_FF80_FF80_FF80L;

    private Utf8() {}

    /** Returns the number of bytes, or throws if the string has no UTF-8 form. */
    static long length(String text) {
        int index = 0;
        while (index < text.length() && asciiWord(text, index) != NOT_ASCII) {
            index += Math.min(Long.BYTES, text.length() - index);
        }
        long length = index;
        while (index < text.length()) {
            int point = text.codePointAt(index);
            if (point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE) {
                throw new IllegalArgumentException("A string with an unpaired surrogate cannot be stored as UTF-8");
            }
            length += size(point);
            index += Character.charCount(point);
        }
        return length;
    }

    /** Returns up to eight characters from {@code index} on as a little-endian word, or {@link #NOT_ASCII}. */
    public static long asciiWord(String text, int index) {
        int left = text.length() - index;
        if (left <= 0 || text.length() < Long.BYTES) {
            return fewAscii(text, index);
        }
        // At the end, reads the last eight and drops those before the index: a loop's length would be mispredicted.
        int back = Math.max(0, Long.BYTES - left);
        long even = alternate(text, index - back);
        long odd = alternate(text, index - back + 1);
        return ((even | odd) & ABOVE_ASCII) != 0 ? NOT_ASCII : (even | (odd << Byte.SIZE)) >>> (back * Byte.SIZE);
    }

    /** Returns every other character, four in all, in 16 bits each. */
    private static long alternate(String text, int index) {
        return text.charAt(index)
                | ((long) text.charAt(index + 2) << 16)
                | ((long) text.charAt(index + 4) << 32)
                | ((long) text.charAt(index + 6) << 48);
    }

    private static long fewAscii(String text, int index) {
        long word = 0;
        int all = 0;
        for (int at = text.length() - 1; at >= index; at--) {
            all |= text.charAt(at);
            word = (word << Byte.SIZE) | text.charAt(at);
        }
        return all < 0x80 ? word : NOT_ASCII;
    }

    private static int size(int point) {
        if (point < 0x800) {
            return point < 0x80 ? 1 : 2;
        }
        return point < 0x1_0000 ? 3 : 4;
    }

    /** Returns one of the {@code size} bytes of a code point. */
    private static byte encoded(int point, int size, int index) {
        int bits = point >>> (6 * (size - 1 - index));
        if (index > 0) {
            return (byte) (0x80 | (bits & 0x3F));
        }
        return (byte) (size == 1 ? bits : (0xF00 >>> size) | bits);
    }

    static long hash(String text, int length, KeyHash function) {
        if (length != text.length()) {
            return hashCodePoints(text, length, function);
        }
        long hash = function.start(length);
        int index = 0;
        for (; index < length - Long.BYTES; index += Long.BYTES) {
            hash = function.add(hash, asciiWord(text, index));
        }
        return KeyHash.finish(hash, asciiWord(text, index));
    }

    private static long hashCodePoints(String text, int length, KeyHash function) {
        long hash = function.start(length);
        long word = 0;
        int filled = 0;
        for (int index = 0, point; index < text.length(); index += Character.charCount(point)) {
            point = text.codePointAt(index);
            for (int i = 0, size = size(point); i < size; i++) {
                if (filled == Long.SIZE) {
                    hash = function.add(hash, word);
                    word = 0;
                    filled = 0;
                }
                word |= Byte.toUnsignedLong(encoded(point, size, i)) << filled;
                filled += Byte.SIZE;
            }
        }
        return KeyHash.finish(hash, word);
    }

    static boolean equal(String text, int length, long address) {
        if (length != text.length() || length < Long.BYTES) {
            return equalCodePoints(text, address);
        }
        for (int index = 0; index < length; index += Long.BYTES) {
            int at = Math.min(index, length - Long.BYTES);
            if (asciiWord(text, at) != Payloads.getLong(address + at)) {
                return false;
            }
        }
        return true;
    }

    private static boolean equalCodePoints(String text, long address) {
        long at = address;
        for (int index = 0, point; index < text.length(); index += Character.charCount(point)) {
            point = text.codePointAt(index);
            for (int i = 0, size = size(point); i < size; i++) {
                if (encoded(point, size, i) != Payloads.getByte(at++)) {
                    return false;
                }
            }
        }
        return true;
    }

    static void copy(String text, long address) {
        long at = address;
        for (int index = 0, point; index < text.length(); index += Character.charCount(point)) {
            point = text.codePointAt(index);
            for (int i = 0, size = size(point); i < size; i++) {
                Payloads.putByte(at++, encoded(point, size, i));
            }
        }
    }
}
