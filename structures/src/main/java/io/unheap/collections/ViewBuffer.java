package io.unheap.collections;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.agrona.BufferUtil;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A {@link BytesView} as an Agrona buffer. It never learns the view's address, so every access has the view's checks.
 *
 * <p>Agrona's own buffers copy from, compare with and wrap another buffer by reading its {@link #byteArray} at its {@link
 * #addressOffset}, unchecked. Those two therefore describe a copy on the heap. They cannot just refuse: a buffer that is
 * wrapping this one has by then taken the new capacity, and would be left with it and its old memory.
 */
class ViewBuffer implements DirectBuffer {
    /** The order of Agrona's methods that take none. */
    static final ByteOrder NATIVE = ByteOrder.nativeOrder();

    private final BytesView view;

    ViewBuffer(BytesView view) {
        this.view = view;
    }

    @Override
    public final int capacity() {
        return view.length();
    }

    @Override
    public final void boundsCheck(int index, int length) {
        Objects.checkFromIndexSize(index, length, capacity());
    }

    @Override
    public final void checkLimit(int limit) {
        if (limit > capacity()) {
            throw new IndexOutOfBoundsException(
                    "The limit " + limit + " is beyond the view's " + capacity() + " bytes");
        }
    }

    /** Returns a new copy of the bytes at each call. */
    @Override
    public final byte[] byteArray() {
        return view.toByteArray();
    }

    /** Returns where the bytes start in {@link #byteArray}. */
    @Override
    public final long addressOffset() {
        return BufferUtil.ARRAY_BASE_OFFSET;
    }

    @Override
    public final int wrapAdjustment() {
        return 0;
    }

    @Override
    public @Nullable ByteBuffer byteBuffer() {
        return null;
    }

    @Override
    public final void wrap(byte[] buffer) {
        throw cannotWrap();
    }

    @Override
    public final void wrap(byte[] buffer, int offset, int length) {
        throw cannotWrap();
    }

    @Override
    public final void wrap(ByteBuffer buffer) {
        throw cannotWrap();
    }

    @Override
    public final void wrap(ByteBuffer buffer, int offset, int length) {
        throw cannotWrap();
    }

    @Override
    public final void wrap(DirectBuffer buffer) {
        throw cannotWrap();
    }

    @Override
    public final void wrap(DirectBuffer buffer, int offset, int length) {
        throw cannotWrap();
    }

    @Override
    public final void wrap(long address, int length) {
        throw cannotWrap();
    }

    private static UnsupportedOperationException cannotWrap() {
        return new UnsupportedOperationException("A view's buffer shows that view, and cannot wrap anything else");
    }

    @Override
    public final byte getByte(int index) {
        return view.getByte(index);
    }

    @Override
    public final short getShort(int index) {
        return getShort(index, NATIVE);
    }

    @Override
    public final short getShort(int index, ByteOrder order) {
        short value = view.getShort(index);
        return order == LITTLE_ENDIAN ? value : Short.reverseBytes(value);
    }

    @Override
    public final char getChar(int index) {
        return getChar(index, NATIVE);
    }

    @Override
    public final char getChar(int index, ByteOrder order) {
        return (char) getShort(index, order);
    }

    @Override
    public final int getInt(int index) {
        return getInt(index, NATIVE);
    }

    @Override
    public final int getInt(int index, ByteOrder order) {
        int value = view.getInt(index);
        return order == LITTLE_ENDIAN ? value : Integer.reverseBytes(value);
    }

    @Override
    public final long getLong(int index) {
        return getLong(index, NATIVE);
    }

    @Override
    public final long getLong(int index, ByteOrder order) {
        long value = view.getLong(index);
        return order == LITTLE_ENDIAN ? value : Long.reverseBytes(value);
    }

    @Override
    public final float getFloat(int index) {
        return getFloat(index, NATIVE);
    }

    @Override
    public final float getFloat(int index, ByteOrder order) {
        return Float.intBitsToFloat(getInt(index, order));
    }

    @Override
    public final double getDouble(int index) {
        return getDouble(index, NATIVE);
    }

    @Override
    public final double getDouble(int index, ByteOrder order) {
        return Double.longBitsToDouble(getLong(index, order));
    }

    @Override
    public final void getBytes(int index, byte[] into) {
        view.copyTo(index, into, 0, into.length);
    }

    @Override
    public final void getBytes(int index, byte[] into, int offset, int length) {
        view.copyTo(index, into, offset, length);
    }

    @Override
    public final void getBytes(int index, MutableDirectBuffer into, int intoIndex, int length) {
        BufferCopies.copy(this, index, into, intoIndex, length);
    }

    @Override
    public final void getBytes(int index, ByteBuffer into, int length) {
        boundsCheck(index, length);
        Objects.checkFromIndexSize(into.position(), length, into.limit());
        getBytes(index, into, into.position(), length);
        into.position(into.position() + length);
    }

    @Override
    public final void getBytes(int index, ByteBuffer into, int offset, int length) {
        BufferCopies.copy(view, index, into, offset, length);
    }

    @Override
    public final String getStringAscii(int index) {
        return getStringAscii(index, NATIVE);
    }

    @Override
    public final String getStringAscii(int index, ByteOrder order) {
        return getStringAscii(index, getInt(index, order));
    }

    @Override
    public final String getStringAscii(int index, int length) {
        boundsCheck(index, STR_HEADER_LEN);
        return getStringWithoutLengthAscii(index + STR_HEADER_LEN, length);
    }

    @Override
    public final String getStringWithoutLengthAscii(int index, int length) {
        return new String(copy(index, length), StandardCharsets.US_ASCII);
    }

    @Override
    public final String getStringUtf8(int index) {
        return getStringUtf8(index, NATIVE);
    }

    @Override
    public final String getStringUtf8(int index, ByteOrder order) {
        return getStringUtf8(index, getInt(index, order));
    }

    @Override
    public final String getStringUtf8(int index, int length) {
        boundsCheck(index, STR_HEADER_LEN);
        return getStringWithoutLengthUtf8(index + STR_HEADER_LEN, length);
    }

    @Override
    public final String getStringWithoutLengthUtf8(int index, int length) {
        return new String(copy(index, length), StandardCharsets.UTF_8);
    }

    private byte[] copy(int index, int length) {
        boundsCheck(index, length); // first, since a corrupt length could ask for a huge array
        byte[] bytes = new byte[length];
        getBytes(index, bytes);
        return bytes;
    }

    @Override
    public final int getStringAscii(int index, Appendable into) {
        return getStringAscii(index, into, NATIVE);
    }

    @Override
    public final int getStringAscii(int index, Appendable into, ByteOrder order) {
        return getStringAscii(index, getInt(index, order), into);
    }

    @Override
    public final int getStringAscii(int index, int length, Appendable into) {
        boundsCheck(index, STR_HEADER_LEN);
        return getStringWithoutLengthAscii(index + STR_HEADER_LEN, length, into);
    }

    @Override
    public final int getStringWithoutLengthAscii(int index, int length, Appendable into) {
        boundsCheck(index, length);
        try {
            for (int i = 0; i < length; i++) {
                byte next = getByte(index + i);
                into.append(next < 0 ? '?' : (char) next);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return length;
    }

    @Override
    public final int parseIntAscii(int index, int length) {
        return (int) AsciiNumbers.parse(this, index, length, Integer.MIN_VALUE, Integer.MAX_VALUE);
    }

    @Override
    public final int parseNaturalIntAscii(int index, int length) {
        return (int) AsciiNumbers.parse(this, index, length, 0, Integer.MAX_VALUE);
    }

    @Override
    public final long parseLongAscii(int index, int length) {
        return AsciiNumbers.parse(this, index, length, Long.MIN_VALUE, Long.MAX_VALUE);
    }

    @Override
    public final long parseNaturalLongAscii(int index, int length) {
        return AsciiNumbers.parse(this, index, length, 0, Long.MAX_VALUE);
    }

    /** Orders as Agrona's buffers do, so that it does not matter which side is asked: by signed words, and then bytes. */
    @Override
    public final int compareTo(DirectBuffer other) {
        int common = Math.min(capacity(), other.capacity());
        int order = 0;
        int index = 0;
        for (; order == 0 && index <= common - Long.BYTES; index += Long.BYTES) {
            order = Long.compare(getLong(index), other.getLong(index));
        }
        for (; order == 0 && index < common; index++) {
            order = Byte.compare(getByte(index), other.getByte(index));
        }
        return order == 0 ? Integer.compare(capacity(), other.capacity()) : order;
    }
}
