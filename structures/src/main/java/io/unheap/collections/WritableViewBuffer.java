package io.unheap.collections;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/** A {@link WritableBytesView} as an Agrona buffer. A write that does not fit writes nothing. */
final class WritableViewBuffer extends ViewBuffer implements MutableDirectBuffer {
    private final WritableBytesView view;

    WritableViewBuffer(WritableBytesView view) {
        super(view);
        this.view = view;
    }

    @Override
    public boolean isExpandable() {
        return false;
    }

    /**
     * Refuses, so that no Agrona buffer wraps this one: what was written through it would go to a copy, and be lost. This
     * is the last thing that wrapping asks, so the other buffer is left whole, on that copy.
     */
    @Override
    public ByteBuffer byteBuffer() {
        throw new UnsupportedOperationException(
                "A writable view's memory cannot be shared with another buffer: write through this one");
    }

    @Override
    public void setMemory(int index, int length, byte value) {
        boundsCheck(index, length);
        for (int i = 0; i < length; i++) {
            putByte(index + i, value);
        }
    }

    @Override
    public void putByte(int index, byte value) {
        view.putByte(index, value);
    }

    @Override
    public void putShort(int index, short value) {
        putShort(index, value, NATIVE);
    }

    @Override
    public void putShort(int index, short value, ByteOrder order) {
        view.putShort(index, order == LITTLE_ENDIAN ? value : Short.reverseBytes(value));
    }

    @Override
    public void putChar(int index, char value) {
        putChar(index, value, NATIVE);
    }

    @Override
    public void putChar(int index, char value, ByteOrder order) {
        putShort(index, (short) value, order);
    }

    @Override
    public void putInt(int index, int value) {
        putInt(index, value, NATIVE);
    }

    @Override
    public void putInt(int index, int value, ByteOrder order) {
        view.putInt(index, order == LITTLE_ENDIAN ? value : Integer.reverseBytes(value));
    }

    @Override
    public void putLong(int index, long value) {
        putLong(index, value, NATIVE);
    }

    @Override
    public void putLong(int index, long value, ByteOrder order) {
        view.putLong(index, order == LITTLE_ENDIAN ? value : Long.reverseBytes(value));
    }

    @Override
    public void putFloat(int index, float value) {
        putFloat(index, value, NATIVE);
    }

    @Override
    public void putFloat(int index, float value, ByteOrder order) {
        putInt(index, Float.floatToRawIntBits(value), order);
    }

    @Override
    public void putDouble(int index, double value) {
        putDouble(index, value, NATIVE);
    }

    @Override
    public void putDouble(int index, double value, ByteOrder order) {
        putLong(index, Double.doubleToRawLongBits(value), order);
    }

    @Override
    public void putBytes(int index, byte[] from) {
        view.copyFrom(index, from, 0, from.length);
    }

    @Override
    public void putBytes(int index, byte[] from, int offset, int length) {
        view.copyFrom(index, from, offset, length);
    }

    @Override
    public void putBytes(int index, DirectBuffer from, int fromIndex, int length) {
        BufferCopies.copy(from, fromIndex, this, index, length);
    }

    @Override
    public void putBytes(int index, ByteBuffer from, int length) {
        boundsCheck(index, length);
        Objects.checkFromIndexSize(from.position(), length, from.limit());
        putBytes(index, from, from.position(), length);
        from.position(from.position() + length);
    }

    @Override
    public void putBytes(int index, ByteBuffer from, int offset, int length) {
        BufferCopies.copy(from, offset, view, index, length);
    }

    @Override
    public int putIntAscii(int index, int value) {
        return AsciiNumbers.put(this, index, AsciiNumbers.length(value), value);
    }

    @Override
    public int putNaturalIntAscii(int index, int value) {
        return putLongAscii(index, AsciiNumbers.natural(value));
    }

    @Override
    public int putLongAscii(int index, long value) {
        return AsciiNumbers.put(this, index, AsciiNumbers.length(value), value);
    }

    @Override
    public int putNaturalLongAscii(int index, long value) {
        return putLongAscii(index, AsciiNumbers.natural(value));
    }

    @Override
    public void putNaturalPaddedIntAscii(int index, int length, int value) {
        int unused = AsciiNumbers.put(this, index, length, AsciiNumbers.natural(value));
    }

    @Override
    public int putNaturalIntAsciiFromEnd(int value, int endExclusive) {
        int room = AsciiNumbers.length(value);
        boundsCheck(endExclusive - room, room);
        int length = value == 0 ? 0 : room; // as in Agrona, 0 has no digits here
        putNaturalPaddedIntAscii(endExclusive - length, length, value);
        return endExclusive - length;
    }

    @Override
    public int putStringAscii(int index, @Nullable String value) {
        return putStringAscii(index, value, NATIVE);
    }

    @Override
    public int putStringAscii(int index, @Nullable CharSequence value) {
        return putStringAscii(index, value, NATIVE);
    }

    @Override
    public int putStringAscii(int index, @Nullable String value, ByteOrder order) {
        return putStringAscii(index, (CharSequence) value, order);
    }

    @Override
    public int putStringAscii(int index, @Nullable CharSequence value, ByteOrder order) {
        int length = value == null ? 0 : value.length();
        putHeader(index, length, order);
        return STR_HEADER_LEN + putStringWithoutLengthAscii(index + STR_HEADER_LEN, value, 0, length);
    }

    /** Writes a string's length, if the string fits too. */
    private void putHeader(int index, int length, ByteOrder order) {
        boundsCheck(index, STR_HEADER_LEN + length);
        putInt(index, length, order);
    }

    @Override
    public int putStringWithoutLengthAscii(int index, @Nullable String value) {
        return putStringWithoutLengthAscii(index, value, 0, Integer.MAX_VALUE);
    }

    @Override
    public int putStringWithoutLengthAscii(int index, @Nullable CharSequence value) {
        return putStringWithoutLengthAscii(index, value, 0, Integer.MAX_VALUE);
    }

    @Override
    public int putStringWithoutLengthAscii(int index, @Nullable String value, int offset, int limit) {
        return putStringWithoutLengthAscii(index, (CharSequence) value, offset, limit);
    }

    @Override
    public int putStringWithoutLengthAscii(int index, @Nullable CharSequence value, int offset, int limit) {
        if (value == null) {
            return 0;
        }
        int length = Math.min(value.length() - offset, limit);
        boundsCheck(index, length);
        for (int i = 0; i < length; i++) {
            char next = value.charAt(offset + i);
            putByte(index + i, (byte) (next > Byte.MAX_VALUE ? '?' : next));
        }
        return length;
    }

    @Override
    public int putStringUtf8(int index, @Nullable String value) {
        return putStringUtf8(index, value, NATIVE, Integer.MAX_VALUE);
    }

    @Override
    public int putStringUtf8(int index, @Nullable String value, ByteOrder order) {
        return putStringUtf8(index, value, order, Integer.MAX_VALUE);
    }

    @Override
    public int putStringUtf8(int index, @Nullable String value, int maxEncodedLength) {
        return putStringUtf8(index, value, NATIVE, maxEncodedLength);
    }

    @Override
    public int putStringUtf8(int index, @Nullable String value, ByteOrder order, int maxEncodedLength) {
        boundsCheck(index, STR_HEADER_LEN);
        byte[] bytes = utf8(value);
        if (bytes.length > maxEncodedLength) {
            throw new IllegalArgumentException(
                    "The string takes " + bytes.length + " bytes, but maxEncodedLength is " + maxEncodedLength);
        }
        putHeader(index, bytes.length, order);
        putBytes(index + STR_HEADER_LEN, bytes);
        return STR_HEADER_LEN + bytes.length;
    }

    @Override
    public int putStringWithoutLengthUtf8(int index, @Nullable String value) {
        byte[] bytes = utf8(value);
        putBytes(index, bytes);
        return bytes.length;
    }

    /** As in Agrona, a null string is written as "null". */
    private static byte[] utf8(@Nullable String value) {
        return String.valueOf(value).getBytes(StandardCharsets.UTF_8);
    }
}
