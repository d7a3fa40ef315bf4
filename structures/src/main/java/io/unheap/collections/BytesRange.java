package io.unheap.collections;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The bounds of a sub-map of bytes. A null bound leaves that side open. If the bounds cross, the range is empty. */
final class BytesRange {
    static final BytesRange ALL = new BytesRange(null, true, null, true);

    final byte @Nullable [] low;
    final boolean lowInclusive;
    final byte @Nullable [] high;
    final boolean highInclusive;

    private BytesRange(byte @Nullable [] low, boolean lowInclusive, byte @Nullable [] high, boolean highInclusive) {
        this.low = low;
        this.lowInclusive = lowInclusive;
        this.high = high;
        this.highInclusive = highInclusive;
    }

    boolean isAll() {
        return low == null && high == null;
    }

    boolean startsAbove(byte[] key) {
        return low != null && !precedes(low, key, lowInclusive);
    }

    boolean endsBelow(byte[] key) {
        return high != null && !precedes(key, high, highInclusive);
    }

    boolean contains(byte[] key) {
        return !startsAbove(key) && !endsBelow(key);
    }

    /** Returns whether a key may bound a part of this range. An exclusive bound may equal an exclusive end. */
    boolean allowsBound(byte[] key, boolean inclusive) {
        return inclusive
                ? contains(key)
                : (low == null || precedes(low, key, true)) && (high == null || precedes(key, high, true));
    }

    private static boolean precedes(byte[] left, byte[] right, boolean orEquals) {
        int order = Arrays.compareUnsigned(left, right);
        return orEquals ? order <= 0 : order < 0;
    }

    /** Returns the part of this range from a key upwards. */
    BytesRange from(byte[] key, boolean inclusive) {
        return startsAbove(key) ? this : new BytesRange(key, inclusive, high, highInclusive);
    }

    /** Returns the part of this range from a key downwards. */
    BytesRange upTo(byte[] key, boolean inclusive) {
        return endsBelow(key) ? this : new BytesRange(low, lowInclusive, key, inclusive);
    }

    /** Returns the part of this range whose keys start with a prefix. */
    BytesRange startingWith(byte[] prefix) {
        BytesRange rest = from(prefix, true);
        int length = prefix.length;
        while (length > 0 && prefix[length - 1] == (byte) 0xFF) {
            length--;
        }
        if (length == 0) {
            return rest; // no key is greater than all that start so
        }
        byte[] next = Arrays.copyOf(prefix, length);
        next[length - 1]++;
        return rest.upTo(next, false);
    }
}
