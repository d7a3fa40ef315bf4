package io.unheap.bytes;

import io.unheap.collections.BytesView;
import io.unheap.memory.Payloads;
import java.lang.foreign.MemorySegment;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** A view that is open to one thread for the length of one callback. */
public class ReadView implements BytesView, AutoCloseable {
    /** The id of the thread that may use it, or 0. No other thread can read its own id here, however stale its read. */
    private long owner;

    private long address;
    private int length;
    /** Made when first asked for, and recycled with this view. */
    private @Nullable DirectBuffer buffer;

    final void open(long start, int bytes) {
        owner = Thread.currentThread().threadId();
        address = start;
        length = bytes;
    }

    @Override
    public final void close() {
        owner = 0;
    }

    @Override
    public final int length() {
        checkOwner();
        return length;
    }

    // The exceptions are made elsewhere, so that the checks stay small enough to be inlined into every accessor.

    final void checkOwner() {
        if (owner != Thread.currentThread().threadId()) {
            throw notOwned();
        }
    }

    private static IllegalStateException notOwned() {
        return new IllegalStateException("A view can be used only inside its callback, on the callback's thread");
    }

    /** Returns the address of a range, after checking that it may be touched. */
    final long at(int offset, int bytes) {
        // With a constant offset and size, as a record's fields have, this is one comparison.
        if ((long) offset + bytes > length() || (offset | bytes) < 0) {
            throw outOfBounds(offset, bytes);
        }
        return address + offset;
    }

    private IndexOutOfBoundsException outOfBounds(int offset, int bytes) {
        return new IndexOutOfBoundsException(
                bytes + " bytes at offset " + offset + " do not lie within the view's " + length + " bytes");
    }

    @Override
    public DirectBuffer asBuffer() {
        checkOwner();
        if (buffer == null) {
            buffer = BytesView.super.asBuffer();
        }
        return buffer;
    }

    @Override
    public final byte getByte(int offset) {
        return Payloads.getByte(at(offset, Byte.BYTES));
    }

    @Override
    public final short getShort(int offset) {
        return Payloads.getShort(at(offset, Short.BYTES));
    }

    @Override
    public final int getInt(int offset) {
        return Payloads.getInt(at(offset, Integer.BYTES));
    }

    @Override
    public final long getLong(int offset) {
        return Payloads.getLong(at(offset, Long.BYTES));
    }

    @Override
    public final void copyTo(int offset, byte[] into, int intoOffset, int bytes) {
        Payloads.read(at(offset, bytes), into, intoOffset, bytes);
    }

    @Override
    public final void copyTo(int offset, MemorySegment into, long intoOffset, int bytes) {
        Payloads.read(at(offset, bytes), into, intoOffset, bytes);
    }
}
