package io.unheap.collections;

import java.lang.foreign.MemorySegment;
import org.agrona.DirectBuffer;

/**
 * A read-only window on bytes in native memory, lent to a callback. Numbers are little-endian, at any offset. Use on
 * another thread, or after the callback has returned, throws {@link IllegalStateException}. View objects are recycled, so
 * one that is kept may in time show some later callback of the same thread its bytes; it never reaches freed memory.
 */
public interface BytesView {
    /** Returns the number of bytes. */
    int length();

    /** Returns the {@code byte} at an offset. */
    byte getByte(int offset);

    /** Returns the {@code short} at an offset. */
    short getShort(int offset);

    /** Returns the {@code int} at an offset. */
    int getInt(int offset);

    /** Returns the {@code long} at an offset. */
    long getLong(int offset);

    /** Returns the {@code float} at an offset. */
    default float getFloat(int offset) {
        return Float.intBitsToFloat(getInt(offset));
    }

    /** Returns the {@code double} at an offset. */
    default double getDouble(int offset) {
        return Double.longBitsToDouble(getLong(offset));
    }

    /** Copies {@code length} bytes, from {@code offset} on, to an array. */
    void copyTo(int offset, byte[] into, int intoOffset, int length);

    /** Copies {@code length} bytes, from {@code offset} on, to a segment. */
    void copyTo(int offset, MemorySegment into, long intoOffset, int length);

    /** Returns a copy of the bytes on the heap. */
    default byte[] toByteArray() {
        byte[] copy = new byte[length()];
        copyTo(0, copy, 0, copy.length);
        return copy;
    }

    /**
     * Returns the same bytes as an Agrona buffer, for an SBE decoder to wrap. Nothing is copied, and this library's views
     * allocate nothing for it. The buffer works when and where the view does, and throws as the view does.
     *
     * <p>It never gives out its address. An Agrona buffer that wraps it, compares itself with it or is told to {@code
     * putBytes} from it gets a new copy of all the bytes on the heap. To copy with no garbage, call this buffer's {@link
     * DirectBuffer#getBytes(int, org.agrona.MutableDirectBuffer, int, int) getBytes}.
     */
    default DirectBuffer asBuffer() {
        return new ViewBuffer(this);
    }
}
