package io.unheap.collections;

import java.lang.foreign.MemorySegment;

/** A {@link BytesView} of a message that is being written. The bytes start as zeros. */
public interface WritableBytesView extends BytesView {
    /** Writes one {@code byte} at an offset. */
    void putByte(int offset, byte value);

    /** Writes one {@code short} at an offset. */
    void putShort(int offset, short value);

    /** Writes one {@code int} at an offset. */
    void putInt(int offset, int value);

    /** Writes one {@code long} at an offset. */
    void putLong(int offset, long value);

    /** Copies {@code length} bytes from an array to {@code offset}. */
    void copyFrom(int offset, byte[] from, int fromOffset, int length);

    /** Copies {@code length} bytes from a segment to {@code offset}. */
    void copyFrom(int offset, MemorySegment from, long fromOffset, int length);
}
