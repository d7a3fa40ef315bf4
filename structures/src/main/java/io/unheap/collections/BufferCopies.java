package io.unheap.collections;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/** Copies between views and buffers a word at a time, with no garbage. Both ranges are checked before any byte moves. */
final class BufferCopies {
    private static final VarHandle WORD = MethodHandles.byteBufferViewVarHandle(long[].class, LITTLE_ENDIAN);

    private BufferCopies() {}

    /** The two may be one buffer, and the ranges may overlap. */
    static void copy(DirectBuffer from, int fromIndex, MutableDirectBuffer to, int toIndex, int length) {
        Objects.checkFromIndexSize(fromIndex, length, from.capacity());
        Objects.checkFromIndexSize(toIndex, length, to.isExpandable() ? Integer.MAX_VALUE : to.capacity());
        if (from == to && fromIndex < toIndex) {
            for (int i = length - 1; i >= 0; i--) {
                to.putByte(toIndex + i, from.getByte(fromIndex + i));
            }
            return;
        }
        int i = 0;
        for (; i <= length - Long.BYTES; i += Long.BYTES) {
            to.putLong(toIndex + i, from.getLong(fromIndex + i));
        }
        for (; i < length; i++) {
            to.putByte(toIndex + i, from.getByte(fromIndex + i));
        }
    }

    static void copy(BytesView from, int fromIndex, ByteBuffer to, int toIndex, int length) {
        Objects.checkFromIndexSize(fromIndex, length, from.length());
        ByteBuffer target = reaching(to, toIndex, length);
        int i = 0;
        for (; i <= length - Long.BYTES; i += Long.BYTES) {
            WORD.set(target, toIndex + i, from.getLong(fromIndex + i));
        }
        for (; i < length; i++) {
            target.put(toIndex + i, from.getByte(fromIndex + i));
        }
    }

    static void copy(ByteBuffer from, int fromIndex, WritableBytesView to, int toIndex, int length) {
        Objects.checkFromIndexSize(toIndex, length, to.length());
        ByteBuffer source = reaching(from, fromIndex, length);
        int i = 0;
        for (; i <= length - Long.BYTES; i += Long.BYTES) {
            to.putLong(toIndex + i, (long) WORD.get(source, fromIndex + i));
        }
        for (; i < length; i++) {
            to.putByte(toIndex + i, source.get(fromIndex + i));
        }
    }

    /** Agrona lets a range with an index go past the limit, up to the capacity. Only such a range costs an object. */
    private static ByteBuffer reaching(ByteBuffer buffer, int index, int length) {
        Objects.checkFromIndexSize(index, length, buffer.capacity());
        return index + length <= buffer.limit() ? buffer : buffer.duplicate().clear();
    }
}
