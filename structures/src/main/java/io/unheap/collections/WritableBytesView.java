package io.unheap.collections;

import java.lang.foreign.MemorySegment;
import org.agrona.MutableDirectBuffer;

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

    /** Writes one {@code float} at an offset, bit for bit. */
    default void putFloat(int offset, float value) {
        putInt(offset, Float.floatToRawIntBits(value));
    }

    /** Writes one {@code double} at an offset, bit for bit. */
    default void putDouble(int offset, double value) {
        putLong(offset, Double.doubleToRawLongBits(value));
    }

    /** Copies {@code length} bytes from an array to {@code offset}. */
    void copyFrom(int offset, byte[] from, int fromOffset, int length);

    /** Copies {@code length} bytes from a segment to {@code offset}. */
    void copyFrom(int offset, MemorySegment from, long fromOffset, int length);

    /**
     * As {@link BytesView#asBuffer}, for an SBE encoder to wrap. The buffer does not grow. Its {@code byteArray()} is a
     * copy, so an Agrona buffer that tries to wrap it gets {@link UnsupportedOperationException} rather than lose writes.
     */
    @Override
    default MutableDirectBuffer asBuffer() {
        return new WritableViewBuffer(this);
    }
}
