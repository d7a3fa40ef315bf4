package io.unheap.defaults.sortedbytesmap;

import io.unheap.bytes.Inputs;
import io.unheap.bytes.KeyHash;
import io.unheap.bytes.Ranges;
import io.unheap.bytes.Records;
import io.unheap.memory.Payloads;
import org.jspecify.annotations.Nullable;

/**
 * A key that is being looked for, as big-endian words, whose unsigned order is the order of the keys. It is also a
 * <em>cut</em>, which divides all keys in two: a new one lies just before its key. One instance serves many searches.
 *
 * <p>The first 256 bytes are copied here. The rest of a longer key is read from where it is.
 */
final class SearchKey {
    private static final int COPIED_WORDS = 32;
    private static final int COPIED_BYTES = COPIED_WORDS * Long.BYTES;
    /** It needs no secret: keys that are chosen to collide cost a search at most the comparisons of one leaf. */
    private static final KeyHash HASH = new KeyHash(0x243F6A8885A308D3L, 0x9E3779B97F4A7C15L);

    private final long[] words = new long[COPIED_WORDS];
    private int copied;
    private int length;
    /** Whether the cut lies after the key. */
    private boolean after;
    /** What follows the last byte: zeros, or ones if the cut lies after every key that starts with this one. */
    private long padding;

    /** What holds a long key, or null if a record does. */
    private @Nullable Object input;
    /** A long key's offset in {@link #input}, or its address. */
    private long start;

    /** Becomes an argument's key. Call {@link #forget} afterwards. */
    SearchKey of(Object key, long range) {
        reset(Ranges.length(range));
        for (int index = 0; index < copied; index++) {
            words[index] = Inputs.orderedWord(key, Ranges.offset(range), length, index * Long.BYTES);
        }
        if (!isCopied()) {
            input = key;
            start = Ranges.offset(range);
        }
        return this;
    }

    /** Becomes a record's key. Unless it {@link #isCopied}, the record must stay pinned. */
    SearchKey of(long record) {
        reset(Records.keyLength(record));
        start = Records.key(record);
        for (int index = 0; index < copied; index++) {
            words[index] = storedWord(start, index) & significant(length, index);
        }
        return this;
    }

    /** Becomes the cut before all keys, or after them. */
    SearchKey ofEnd(boolean high) {
        reset(0);
        return high ? afterExtensions() : this;
    }

    private void reset(int bytes) {
        length = bytes;
        copied = Math.min(COPIED_WORDS, wordsIn(bytes));
        after = false;
        padding = 0;
        forget();
    }

    /** Moves the cut to just after the key, if {@code wanted}. */
    SearchKey after(boolean wanted) {
        after = wanted;
        return this;
    }

    /** Moves the cut to after every key that starts with this one. */
    SearchKey afterExtensions() {
        padding = -1;
        if (copied > 0) {
            words[copied - 1] |= ~significant(length, copied - 1);
        }
        return this;
    }

    /** Lets go of the caller's array or buffer. */
    void forget() {
        if (input != null) {
            input = null;
        }
    }

    boolean isCopied() {
        return fits(length);
    }

    /** Returns whether a key of this length is copied whole. */
    static boolean fits(int length) {
        return length <= COPIED_BYTES;
    }

    /** Returns any word of the key, padded for ever. */
    long word(int index) {
        return index < copied ? words[index] : index >= wordsIn(length) ? padding : distantWord(index);
    }

    private long distantWord(int index) {
        long word = input == null
                ? storedWord(start, index)
                : Inputs.orderedWord(input, (int) start, length, index * Long.BYTES);
        long significant = significant(length, index);
        return (word & significant) | (padding & ~significant);
    }

    /** Returns a word of a stored key. The last may have other bytes after the key's. */
    static long storedWord(long key, int index) {
        return Long.reverseBytes(Payloads.getLong(key + (long) index * Long.BYTES));
    }

    /** Returns the bits that a key of this length has in one of its words. */
    static long significant(int length, int index) {
        return -1L << (Math.max(0, (index + 1) * Long.BYTES - length) * Byte.SIZE);
    }

    static int wordsIn(int length) {
        return (length + Long.BYTES - 1) >>> 3;
    }

    long hash() {
        long hash = HASH.start(length);
        for (int index = 0, count = wordsIn(length); index < count; index++) {
            hash = HASH.add(hash, word(index));
        }
        return hash;
    }

    /** Returns a negative number, 0 or a positive one, as this key is less than a record's, equal or greater. */
    int compareTo(long record) {
        int other = Records.keyLength(record);
        int shorter = Math.min(length, other);
        long key = Records.key(record);
        for (int index = 0, count = wordsIn(shorter); index < count; index++) {
            long ours = word(index);
            long theirs = storedWord(key, index);
            if (ours != theirs && ((ours ^ theirs) & significant(shorter, index)) != 0) {
                return Long.compareUnsigned(ours, theirs);
            }
        }
        return padding != 0 && other >= length ? 1 : length - other;
    }

    /** Returns whether a record's key lies before the cut. */
    boolean isAfter(long record) {
        return compareTo(record) >= (after ? 0 : 1);
    }

    /** Returns how many bytes this key and a record's have in common at their start. */
    int sharedBytes(long record) {
        int shorter = Math.min(length, Records.keyLength(record));
        for (int index = 0, count = wordsIn(shorter); index < count; index++) {
            long different = word(index) ^ storedWord(Records.key(record), index);
            if (different != 0) {
                return Math.min(shorter, index * Long.BYTES + Long.numberOfLeadingZeros(different) / Byte.SIZE);
            }
        }
        return shorter;
    }
}
