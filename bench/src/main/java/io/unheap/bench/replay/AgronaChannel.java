package io.unheap.bench.replay;

import io.unheap.bench.flow.Event;
import java.nio.ByteBuffer;
import org.agrona.concurrent.AtomicBuffer;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.OneToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;

/** Agrona's one-to-one ring, on which a {@link Message} is written and read in place. */
final class AgronaChannel implements Channel {
    /** Agrona's buffers cannot be loaded without it. */
    static final String JVM_FLAG = "--add-exports=java.base/jdk.internal.misc=ALL-UNNAMED";

    private static final int MESSAGE_TYPE = 1;

    private final OneToOneRingBuffer ring = new OneToOneRingBuffer(
            new UnsafeBuffer(ByteBuffer.allocateDirect(Message.RING_BYTES + RingBufferDescriptor.TRAILER_LENGTH)));

    @Override
    public boolean send(long[] words, int at, long stamp) {
        int message = ring.tryClaim(MESSAGE_TYPE, Message.BYTES);
        if (message < 0) {
            return false;
        }
        AtomicBuffer buffer = ring.buffer();
        buffer.putLong(message + Message.STAMP, stamp);
        buffer.putLong(message + Message.TIME, Event.timeAt(words, at));
        buffer.putLong(message + Message.ID, Event.idAt(words, at));
        buffer.putLong(message + Message.SIZE, Event.sizeAt(words, at));
        buffer.putLong(message + Message.PRICE, Event.priceAt(words, at));
        buffer.putInt(message + Message.SYMBOL, Event.symbolAt(words, at));
        buffer.putByte(message + Message.TYPE, (byte) Event.typeAt(words, at));
        buffer.putByte(message + Message.SIDE, (byte) (Event.buyAt(words, at) ? 1 : 0));
        ring.commit(message);
        return true;
    }

    @Override
    public Inbox open(Receiver receiver) {
        MessageHandler reader = (type, buffer, message, length) -> receiver.on(
                buffer.getLong(message + Message.STAMP),
                buffer.getByte(message + Message.TYPE),
                buffer.getInt(message + Message.SYMBOL),
                buffer.getLong(message + Message.ID),
                buffer.getLong(message + Message.SIZE),
                buffer.getLong(message + Message.PRICE),
                buffer.getByte(message + Message.SIDE) != 0);
        return () -> ring.read(reader, BATCH);
    }
}
