package io.unheap.bytes;

import io.unheap.collections.WritableBytesView;
import io.unheap.memory.Payloads;
import java.lang.foreign.MemorySegment;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/** The view that a message's writer gets. */
public final class WriteView extends ReadView implements WritableBytesView {
    private @Nullable MutableDirectBuffer mutableBuffer;

    @Override
    public MutableDirectBuffer asBuffer() {
        checkOwner();
        if (mutableBuffer == null) {
            mutableBuffer = WritableBytesView.super.asBuffer();
        }
        return mutableBuffer;
    }

    @Override
    public void putByte(int offset, byte value) {
        Payloads.putByte(at(offset, Byte.BYTES), value);
    }

    @Override
    public void putShort(int offset, short value) {
        Payloads.putShort(at(offset, Short.BYTES), value);
    }

    @Override
    public void putInt(int offset, int value) {
        Payloads.putInt(at(offset, Integer.BYTES), value);
    }

    @Override
    public void putLong(int offset, long value) {
        Payloads.putLong(at(offset, Long.BYTES), value);
    }

    @Override
    public void copyFrom(int offset, byte[] from, int fromOffset, int bytes) {
        Payloads.write(at(offset, bytes), from, fromOffset, bytes);
    }

    @Override
    public void copyFrom(int offset, MemorySegment from, long fromOffset, int bytes) {
        Payloads.write(at(offset, bytes), from, fromOffset, bytes);
    }
}
