package io.unheap.bytes;

import io.unheap.collections.BytesView;
import io.unheap.memory.Payloads;
import java.lang.foreign.MemorySegment;
import java.util.Objects;

/** A view that is open to one thread for the length of one callback. */
class ReadView implements BytesView, AutoCloseable {
    /** The id of the thread that may use it, or 0. No other thread can read its own id here, however stale its read. */
    private long owner;

    private long address;
    private int length;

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
        if (owner != Thread.currentThread().threadId()) {
            throw new IllegalStateException("A view can be used only inside its callback, on the callback's thread");
        }
        return length;
    }

    /** Returns the address of a range, after checking that it may be touched. */
    final long at(int offset, int bytes) {
        return Objects.checkFromIndexSize(offset, bytes, length()) + address;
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
