package io.unheap.defaults.bytesmap;

import static io.unheap.memory.Pointers.NULL;

import io.unheap.bytes.Inputs;
import io.unheap.bytes.Ranges;
import io.unheap.memory.Payloads;
import io.unheap.memory.Words;
import io.unheap.reclaim.Shape;

/**
 * The immutable node that holds every entry with one 64-bit hash: nearly always a single entry.
 *
 * <pre>
 * cell:    0 header   8 a link to itself   16 records
 * record:  0 key length, with the top bit set if another record follows   4 value length   8 key   then value
 * </pre>
 *
 * The index holds cells as plain values, which no scheme counts; under counting, the link to itself stands for that
 * reference.
 */
final class Records {
    static final long SELF = Shape.link(0);
    static final long FIRST = 16;
    static final int PREFIX = 8;
    static final Shape CELL = Shape.pinnable(1, FIRST + PREFIX);

    private static final int MORE = Integer.MIN_VALUE;
    private static final int VALUE_LENGTH = 4;

    private Records() {}

    /** Starts to fetch a cell's first two cache lines at once. The result must be used; see {@link Words#touch}. */
    static long touch(long cell) {
        return Words.touch(cell) ^ Words.touch(cell + 56);
    }

    static long first(long cell) {
        return cell == NULL ? NULL : cell + FIRST;
    }

    static long next(long record) {
        return Payloads.getInt(record) < 0 ? record + bytes(record) : NULL;
    }

    static long bytes(long record) {
        return (long) PREFIX + keyLength(record) + valueLength(record);
    }

    static int keyLength(long record) {
        return Payloads.getInt(record) & ~MORE;
    }

    static int valueLength(long record) {
        return Payloads.getInt(record + VALUE_LENGTH);
    }

    static long key(long record) {
        return record + PREFIX;
    }

    static long value(long record) {
        return key(record) + keyLength(record);
    }

    /** Returns the record with a key in a cell, which may be null; or null. */
    static long find(long cell, Object key, long range) {
        int length = Ranges.length(range);
        long record = first(cell);
        while (record != NULL
                && !(keyLength(record) == length && Inputs.equal(key, Ranges.offset(range), length, key(record)))) {
            record = next(record);
        }
        return record;
    }

    /** As {@link #find}, for a key of up to 16 bytes that is given as two little-endian words with zeros after it. */
    static long findShort(long cell, int length, long low, long high) {
        long record = first(cell);
        while (record != NULL && !(keyLength(record) == length && hasShortKey(record, length, low, high))) {
            record = next(record);
        }
        return record;
    }

    private static boolean hasShortKey(long record, int length, long low, long high) {
        // The word that ends with the key. It may start in the record's prefix, but never before the record.
        long last = Payloads.getLong(key(record) + length - Long.BYTES) >>> ((-length & 7) * Byte.SIZE);
        return length > Long.BYTES
                ? (last == high && Payloads.getLong(key(record)) == low)
                : (last == low || length == 0);
    }

    static boolean hasValue(long record, Object value, long range) {
        int length = Ranges.length(range);
        return valueLength(record) == length && Inputs.equal(value, Ranges.offset(range), length, value(record));
    }

    static byte[] copyOfValue(long record) {
        byte[] copy = new byte[valueLength(record)];
        Payloads.read(value(record), copy, 0, copy.length);
        return copy;
    }

    /** Writes a cell's last record. */
    static void write(long record, Object key, long keyRange, Object value, long valueRange) {
        int keyLength = Ranges.length(keyRange);
        int valueLength = Ranges.length(valueRange);
        Payloads.putInt(record, keyLength);
        Payloads.putInt(record + VALUE_LENGTH, valueLength);
        Inputs.copy(key, Ranges.offset(keyRange), keyLength, key(record));
        Inputs.copy(value, Ranges.offset(valueRange), valueLength, key(record) + keyLength);
    }

    /** Copies a record to {@code to} in a cell that ends at {@code end}, and returns the address after the copy. */
    static long copy(long record, long to, long end) {
        long bytes = bytes(record);
        Words.copy(record, to, bytes);
        Payloads.putInt(to, keyLength(record) | (to + bytes < end ? MORE : 0));
        return to + bytes;
    }
}
