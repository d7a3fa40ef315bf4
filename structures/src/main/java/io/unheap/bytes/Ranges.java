package io.unheap.bytes;

import static io.unheap.collections.BytesMap.MAX_KEY_BYTES;
import static io.unheap.collections.BytesMap.MAX_VALUE_BYTES;

import java.util.Objects;

/**
 * A checked part of a map's argument, as one {@code long}: the offset in the high half and the length in the low. Its
 * size is asked once, here, so one that later shrinks or lies cannot change how many bytes we write.
 */
public final class Ranges {
    /** The range that goes with an input that is absent. */
    public static final long NONE = 0;

    private Ranges() {}

    public static long keyRange(Object key) {
        return whole("key", key, MAX_KEY_BYTES);
    }

    public static long keyRange(Object key, int offset, int length) {
        return part("key", key, offset, length, MAX_KEY_BYTES);
    }

    public static long valueRange(Object value) {
        return whole("value", value, MAX_VALUE_BYTES);
    }

    public static long valueRange(Object value, int offset, int length) {
        return part("value", value, offset, length, MAX_VALUE_BYTES);
    }

    /** An expected value is only compared, so one of a length that no value can have is no error: it equals none. */
    public static long expectedRange(Object expected) {
        return Math.min(Inputs.length(Objects.requireNonNull(expected, "expected")), Integer.MAX_VALUE);
    }

    public static long expectedRange(Object expected, int offset, int length) {
        return part("expected", expected, offset, length, Integer.MAX_VALUE);
    }

    /** A bound is only compared, so it may be longer than any key. One byte more than the longest decides every comparison. */
    public static long boundRange(byte[] bound) {
        return Math.min(bound.length, MAX_KEY_BYTES + 1);
    }

    /** Returns the range of a whole input, of at most {@code limit} bytes. */
    private static long whole(String name, Object input, int limit) {
        return Inputs.length(name, input, limit);
    }

    /** Returns a range of at most {@code limit} bytes, after checking that it lies within its input. */
    private static long part(String name, Object input, int offset, int length, int limit) {
        int size = Inputs.length(name, input, Integer.MAX_VALUE);
        if (offset < 0 || length < 0 || length > size - offset) {
            throw outside(name, size, offset, length);
        }
        if (length > limit) {
            throw Inputs.badLength(name, length, limit);
        }
        return ((long) offset << Integer.SIZE) | length;
    }

    private static IllegalArgumentException outside(String name, int size, int offset, int length) {
        return new IllegalArgumentException(name + "'s offset and length must lie within its " + size
                + " bytes, but are " + offset + " and " + length);
    }

    public static int offset(long range) {
        return (int) (range >>> Integer.SIZE);
    }

    public static int length(long range) {
        return (int) range;
    }
}
