package io.unheap.kafka;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Turns a {@link TimedKey} into bytes that sort as its parts do, and back.
 *
 * <pre>
 * by key:   escaped key   00   time (8)   tail (8, or absent)
 * by time:  time (8)   escaped key   00   tail (8, or absent)
 * </pre>
 *
 * Numbers are big-endian and not negative. If a time were simply appended to a key, it would be compared with the
 * next bytes of a longer key, and the entries of the two would mingle. So a key ends in 00, and within it 00 becomes
 * 01 01 and 01 becomes 01 02.
 */
enum KeyLayout {
    WITHOUT_TAIL(0),
    WITH_TAIL(Long.BYTES);

    /** Sorts after every real tail. */
    static final long LAST_TAIL = -1;

    private static final byte ESCAPE = 1;
    private static final VarHandle NUMBER = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private final int tailBytes;

    KeyLayout(int tailBytes) {
        this.tailBytes = tailBytes;
    }

    byte[] byKey(byte[] key, long time, long tail) {
        byte[] bytes = withKeyAndTail(key, 0, tail);
        NUMBER.set(bytes, bytes.length - tailBytes - Long.BYTES, time);
        return bytes;
    }

    byte[] byKey(TimedKey id) {
        return byKey(id.key(), id.time(), id.tail());
    }

    byte[] byTime(TimedKey id) {
        byte[] bytes = withKeyAndTail(id.key(), Long.BYTES, id.tail());
        NUMBER.set(bytes, 0, id.time());
        return bytes;
    }

    /** Returns bytes that sort after the entries by time of all earlier times, and before those of this one. */
    static byte[] justBefore(long time) {
        byte[] bytes = new byte[Long.BYTES];
        NUMBER.set(bytes, 0, time);
        return bytes;
    }

    private byte[] withKeyAndTail(byte[] key, int keyOffset, long tail) {
        int escapes = 0;
        for (byte each : key) {
            escapes += needsEscape(each) ? 1 : 0;
        }
        byte[] bytes = new byte[key.length + escapes + 1 + Long.BYTES + tailBytes];
        if (escapes == 0) {
            System.arraycopy(key, 0, bytes, keyOffset, key.length);
        } else {
            int at = keyOffset;
            for (byte each : key) {
                if (needsEscape(each)) {
                    bytes[at++] = ESCAPE;
                    bytes[at++] = (byte) (each + 1);
                } else {
                    bytes[at++] = each;
                }
            }
        }
        if (tailBytes > 0) {
            NUMBER.set(bytes, bytes.length - tailBytes, tail);
        }
        return bytes;
    }

    private static boolean needsEscape(byte each) {
        return each == 0 || each == ESCAPE;
    }

    /** Returns the time of bytes that are laid out by key. */
    long timeOf(byte[] byKey) {
        return number(byKey, byKey.length - tailBytes - Long.BYTES);
    }

    long tailOf(byte[] either) {
        return tailBytes == 0 ? 0 : number(either, either.length - tailBytes);
    }

    TimedKey readByKey(byte[] byKey) {
        return new TimedKey(keyAt(byKey, 0), timeOf(byKey), tailOf(byKey));
    }

    TimedKey readByTime(byte[] byTime) {
        return new TimedKey(keyAt(byTime, Long.BYTES), number(byTime, 0), tailOf(byTime));
    }

    private byte[] keyAt(byte[] bytes, int offset) {
        byte[] key = Arrays.copyOfRange(bytes, offset, offset + bytes.length - 1 - Long.BYTES - tailBytes);
        int length = 0;
        int at = 0;
        while (at < key.length) {
            byte each = key[at++];
            key[length++] = each == ESCAPE ? (byte) (key[at++] - 1) : each;
        }
        return length == key.length ? key : Arrays.copyOf(key, length);
    }

    private static long number(byte[] bytes, int offset) {
        return (long) NUMBER.get(bytes, offset);
    }
}
