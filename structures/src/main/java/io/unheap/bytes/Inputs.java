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
 * DirectBuffer}. They are passed as {@code Object} because any common wrapper would be an allocation.
 */
final class Inputs {
    private static final ByteOrder ORDER = ByteOrder.LITTLE_ENDIAN;
    private static final VarHandle ARRAY_LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ORDER);
    private static final VarHandle BUFFER_LONG = MethodHandles.byteBufferViewVarHandle(long[].class, ORDER);
    private static final ValueLayout.OfLong SEGMENT_LONG = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ORDER);

    private Inputs() {}

    /** Returns an argument's length, after checking it against a limit. */
    static int length(String name, Object input, int limit) {
        long length = length(Objects.requireNonNull(input, name));
        if (length > limit) {
            throw new IllegalArgumentException(name + " must be at most " + limit + " bytes long, but has " + length);
        }
        return (int) length;
    }

    static long length(Object input) {
        if (input instanceof byte[] array) {
            return array.length;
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

    /** Returns a hash that depends on the bytes alone, and that cannot be steered without knowing the two secrets. */
    static long hash(Object input, int length, long seed, long secret) {
        long hash = fold(seed ^ length, secret);
        int index = 0;
        for (; index <= length - Long.BYTES; index += Long.BYTES) {
            hash = fold(hash ^ word(input, index), secret);
        }
        long rest = 0;
        for (; index < length; index++) {
            rest = (rest << 8) | (single(input, index) & 0xFF);
        }
        return hash ^ rest;
    }

    private static long fold(long first, long second) {
        return (first * second) ^ Math.unsignedMultiplyHigh(first, second);
    }

    static boolean equal(Object input, int length, long address) {
        int index = 0;
        for (; index <= length - Long.BYTES; index += Long.BYTES) {
            if (word(input, index) != Payloads.getLong(address + index)) {
                return false;
            }
        }
        for (; index < length; index++) {
            if (single(input, index) != Payloads.getByte(address + index)) {
                return false;
            }
        }
        return true;
    }

    static void copy(Object input, int offset, int length, long address) {
        if (input instanceof byte[] array) {
            Payloads.write(address, array, offset, length);
        } else if (input instanceof ByteBuffer buffer && buffer.hasArray()) {
            Payloads.write(address, buffer.array(), buffer.arrayOffset() + buffer.position() + offset, length);
        } else if (input instanceof MemorySegment segment) {
            Payloads.write(address, segment, offset, length);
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
