package io.unheap.bytes;

import io.unheap.memory.Payloads;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;
import org.agrona.DirectBuffer;

/**
 * Reads the four kinds of input alike: a {@code byte[]}, a {@link MemorySegment}, a {@link ByteBuffer} or a {@link
 * DirectBuffer}. They are passed as {@code Object} because any common wrapper would be an allocation. A whole {@code
 * String} stands for its {@link Utf8} form.
 */
public final class Inputs {
    private static final ByteOrder ORDER = ByteOrder.LITTLE_ENDIAN;
    private static final VarHandle ARRAY_LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ORDER);
    private static final VarHandle BUFFER_LONG = MethodHandles.byteBufferViewVarHandle(long[].class, ORDER);
    private static final ValueLayout.OfLong SEGMENT_LONG = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ORDER);

    private Inputs() {}

    /** Returns an argument's length, after checking it against a limit. */
    public static int length(String name, Object input, int limit) {
        long length = length(Objects.requireNonNull(input, name));
        if (length < 0 || length > limit) { // a DirectBuffer is the user's code, and may say anything
            throw badLength(name, length, limit);
        }
        return (int) length;
    }

    static IllegalArgumentException badLength(String name, long length, int limit) {
        return new IllegalArgumentException(
                length < 0
                        ? name + " has a negative capacity: " + length
                        : name + " must be at most " + limit + " bytes long, but has " + length);
    }

    public static long length(Object input) {
        if (input instanceof byte[] array) {
            return array.length;
        }
        if (input instanceof String text) {
            return Utf8.length(text);
        }
        if (input instanceof ByteBuffer buffer) {
            return buffer.remaining();
        }
        return input instanceof MemorySegment segment ? segment.byteSize() : ((DirectBuffer) input).capacity();
    }

    private static long word(Object input, int index) {
        if (input instanceof byte[] array) {
            return (long) ARRAY_LONG.get(array, index);
        }
        if (input instanceof ByteBuffer buffer) {
            return (long) BUFFER_LONG.get(buffer, buffer.position() + index);
        }
        return input instanceof MemorySegment segment
                ? segment.get(SEGMENT_LONG, index)
                : ((DirectBuffer) input).getLong(index, ORDER);
    }

    private static byte single(Object input, int index) {
        if (input instanceof byte[] array) {
            return array[index];
        }
        if (input instanceof ByteBuffer buffer) {
            return buffer.get(buffer.position() + index);
        }
        return input instanceof MemorySegment segment
                ? segment.get(ValueLayout.JAVA_BYTE, index)
                : ((DirectBuffer) input).getByte(index);
    }

    // A key of up to two words runs no loop: the compiler's preparations for one would cost more than the words.

    public static long hash(Object input, int offset, int length, KeyHash function) {
        if (input instanceof String text) {
            return Utf8.hash(text, length, function);
        }
        long hash = function.start(length);
        if (length < Long.BYTES) {
            return KeyHash.finish(hash, partialWord(input, offset, length));
        }
        int last = length - Long.BYTES;
        if (last > 0) {
            hash = function.add(hash, word(input, offset));
            for (int index = Long.BYTES; index < last; index += Long.BYTES) {
                hash = function.add(hash, word(input, offset + index));
            }
        }
        // The last eight bytes, less those that are in the word before.
        return KeyHash.finish(hash, word(input, offset + last) >>> ((-length & 7) * Byte.SIZE));
    }

    /** Returns eight bytes of a range, from {@code index} on, as a big-endian word. Those past its end are zeros. */
    public static long orderedWord(Object input, int offset, int length, int index) {
        if (length < Long.BYTES) {
            return Long.reverseBytes(partialWord(input, offset, length));
        }
        int start = Math.min(index, length - Long.BYTES);
        return Long.reverseBytes(word(input, offset + start)) << ((index - start) * Byte.SIZE);
    }

    private static long partialWord(Object input, int offset, int length) {
        long word = 0;
        for (int index = length - 1; index >= 0; index--) {
            word = (word << Byte.SIZE) | Byte.toUnsignedLong(single(input, offset + index));
        }
        return word;
    }

    public static boolean equal(Object input, int offset, int length, long address) {
        if (input instanceof String text) {
            return Utf8.equal(text, length, address);
        }
        if (length < Long.BYTES) {
            return equalBytes(input, offset, length, address);
        }
        int last = length - Long.BYTES;
        for (int index = Long.BYTES; index < last; index += Long.BYTES) {
            if (word(input, offset + index) != Payloads.getLong(address + index)) {
                return false;
            }
        }
        return word(input, offset) == Payloads.getLong(address)
                && word(input, offset + last) == Payloads.getLong(address + last);
    }

    private static boolean equalBytes(Object input, int offset, int length, long address) {
        for (int index = 0; index < length; index++) {
            if (single(input, offset + index) != Payloads.getByte(address + index)) {
                return false;
            }
        }
        return true;
    }

    public static void copy(Object input, int offset, int length, long address) {
        if (input instanceof byte[] array) {
            Payloads.write(address, array, offset, length);
        } else if (input instanceof ByteBuffer buffer && buffer.hasArray()) {
            Payloads.write(address, buffer.array(), buffer.arrayOffset() + buffer.position() + offset, length);
        } else if (input instanceof MemorySegment segment) {
            Payloads.write(address, segment, offset, length);
        } else if (input instanceof String text) {
            Utf8.copy(text, address);
        } else {
            int index = 0;
            for (; index <= length - Long.BYTES; index += Long.BYTES) {
                Payloads.putLong(address + index, word(input, offset + index));
            }
            for (; index < length; index++) {
                Payloads.putByte(address + index, single(input, offset + index));
            }
        }
    }
}
