package io.unheap.collections;

import org.agrona.AsciiNumberFormatException;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/** Decimal numbers in a view's buffer. Agrona keeps its own code for these in buffers that need an address. */
final class AsciiNumbers {
    private AsciiNumbers() {}

    /** Reads a number from {@code least} to {@code greatest}. It may have a minus sign only if {@code least} has. */
    static long parse(DirectBuffer buffer, int index, int length, long least, long greatest) {
        buffer.boundsCheck(index, length);
        boolean negative = least < 0 && length > 1 && buffer.getByte(index) == '-';
        // Summed below zero, where there is room for the least long.
        long floor = negative ? least : -greatest;
        long sum = 0;
        boolean valid = length > 0;
        for (int i = negative ? 1 : 0; valid && i < length; i++) {
            int digit = buffer.getByte(index + i) - '0';
            valid = digit >= 0 && digit <= 9 && sum >= (floor + digit) / 10;
            sum = sum * 10 - digit;
        }
        if (!valid) {
            throw new AsciiNumberFormatException("'" + buffer.getStringWithoutLengthAscii(index, length)
                    + "' is not a whole number from " + least + " to " + greatest);
        }
        return negative ? sum : -sum;
    }

    /** Returns how many characters a number takes. */
    static int length(long value) {
        int length = value < 0 ? 2 : 1;
        for (long rest = value / 10; rest != 0; rest /= 10) {
            length++;
        }
        return length;
    }

    static long natural(long value) {
        if (value < 0) {
            throw new NumberFormatException("A natural number must be at least 0, but is " + value);
        }
        return value;
    }

    /** Writes a number in {@code length} characters, with leading zeros, and returns that length. */
    static int put(MutableDirectBuffer buffer, int index, int length, long value) {
        buffer.boundsCheck(index, length);
        if (value != 0 && length < length(value)) {
            throw new NumberFormatException(value + " does not fit in " + length + " characters");
        }
        long rest = value;
        for (int i = length - 1; i >= 0; i--, rest /= 10) {
            buffer.putByte(index + i, (byte) (i == 0 && value < 0 ? '-' : '0' + Math.abs(rest % 10)));
        }
        return length;
    }
}
