package io.unheap.explorer;

import static io.unheap.explorer.Contents.NONE;

import io.unheap.collections.BytesView;
import io.unheap.collections.WritableBytesView;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** A value as bytes. It stands in both the first word and the last, so a reader notices bytes that are torn or reused. */
final class Payload {
    private Payload() {}

    static void write(WritableBytesView view, long value) {
        view.putLong(0, value);
        view.putLong(view.length() - Long.BYTES, value);
    }

    static long read(BytesView view) {
        return whole(view.getLong(0), view.getLong(view.length() - Long.BYTES));
    }

    static byte[] bytes(long value, int length) {
        return ByteBuffer.allocate(length)
                .order(ByteOrder.nativeOrder())
                .putLong(0, value)
                .putLong(length - Long.BYTES, value)
                .array();
    }

    /** Returns {@code NONE} for null. */
    static long read(byte @Nullable [] bytes) {
        if (bytes == null) {
            return NONE;
        }
        ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
        return whole(buffer.getLong(0), buffer.getLong(bytes.length - Long.BYTES));
    }

    /** Returns one of three lengths from 16 bytes up, {@code step} apart, and the same for values that differ a little. */
    static int length(long value, int step) {
        return 2 * Long.BYTES + step * (int) (value / Dice.VALUE_STEP % 3);
    }

    private static long whole(long first, long last) {
        if (first != last) {
            throw new AssertionError("Torn bytes: they start with " + first + " and end with " + last);
        }
        return first;
    }
}
