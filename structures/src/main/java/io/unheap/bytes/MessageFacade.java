package io.unheap.bytes;

import io.unheap.algorithm.Core;
import io.unheap.collections.BytesQueue;
import io.unheap.collections.WritableBytesView;
import io.unheap.facade.Facade;
import io.unheap.facade.Instance;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;

/**
 * What every {@link BytesQueue} shares: the forms of input that an offer takes.
 *
 * @param <C> the kind of core
 */
public abstract class MessageFacade<C extends Core> extends Facade<C> implements BytesQueue {
    protected MessageFacade(Instance<C> instance) {
        super(instance);
    }

    /** Offers a copy of a range, which has been checked, of any of the {@link Inputs}. */
    protected abstract boolean appendCopy(Object message, int offset, int length);

    private boolean appendAll(Object message) {
        return appendCopy(message, 0, Inputs.length("message", message, MAX_MESSAGE_BYTES));
    }

    private boolean appendPart(Object message, int offset, int length) {
        requireRange(Inputs.length("message", message, Integer.MAX_VALUE), offset, length);
        return appendCopy(message, offset, length);
    }

    @Override
    public final boolean offer(byte[] message) {
        return appendAll(message);
    }

    @Override
    public final boolean offer(byte[] message, int offset, int length) {
        return appendPart(message, offset, length);
    }

    @Override
    public final boolean offer(MemorySegment message) {
        return appendAll(message);
    }

    @Override
    public final boolean offer(ByteBuffer message) {
        return appendAll(message);
    }

    @Override
    public final boolean offer(DirectBuffer message, int offset, int length) {
        return appendPart(message, offset, length);
    }

    @Override
    public final int fill(int length, Consumer<WritableBytesView> writer, int limit) {
        requireNotNegative("limit", limit);
        int filled = 0;
        while (filled < limit && offer(length, writer)) {
            filled++;
        }
        return filled;
    }
}
