package io.unheap.bench.lab.contender;

import static io.unheap.bench.lab.contender.MessageSink.MESSAGE_BYTES;

import io.unheap.Engine;
import io.unheap.bench.lab.LabCell;
import io.unheap.collections.BytesQueue;
import io.unheap.collections.LongQueue;
import java.util.Queue;
import org.agrona.BufferUtil;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.ManyToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;

/** Opens the queue that a cell names. */
public final class QueueContenders {
    private static final int DRAIN_LIMIT = 64;

    private QueueContenders() {}

    /** Returns an empty queue. A bounded peer has room for {@code capacity} values, or as many messages' bytes. */
    public static QueueContender open(LabCell cell, int capacity) {
        if (!cell.isOurs()) {
            return Peer.of(cell).open(QueueContender.class, capacity);
        }
        Engines.heatAllSchemes(cell, engine -> exercise(ours(engine, cell)));
        return ours(Engines.open(cell), cell);
    }

    private static QueueContender ours(Engine engine, LabCell cell) {
        return cell.kind().equals(LabCell.BYTES_QUEUE)
                ? new UnheapMessages(engine, engine.newBytesQueue(), new byte[MESSAGE_BYTES])
                : new UnheapQueue(engine, (LongQueue) Engines.collection(engine, cell));
    }

    private static void exercise(QueueContender queue) {
        MessageSink sink = new MessageSink();
        for (int i = 0; i < 50_000; i++) {
            queue.send(i);
            queue.receive(sink);
        }
    }

    private record UnheapQueue(Engine engine, LongQueue queue) implements QueueContender {
        @Override
        public boolean send(long value) {
            return queue.offer(value);
        }

        @Override
        public int receive(MessageSink sink) {
            long value = queue.pollOrDefault(-1);
            sink.sum += value;
            return value == -1 ? 0 : 1;
        }

        @Override
        public void close() {
            engine.close();
        }
    }

    /** Any {@link Queue}. Every {@code send} passes one shared box, so that the peers pay nothing for boxing. */
    public record BoxedQueue(Queue<Long> queue) implements QueueContender {
        private static final Long ELEMENT = 1L;

        @Override
        public boolean send(long value) {
            return queue.offer(ELEMENT);
        }

        @Override
        public int receive(MessageSink sink) {
            Long value = queue.poll();
            sink.sum += value == null ? -1 : value;
            return value == null ? 0 : 1;
        }
    }

    @SuppressWarnings("ArrayRecordComponent") // the producer's own buffer
    private record UnheapMessages(Engine engine, BytesQueue queue, byte[] message) implements QueueContender {
        @Override
        public boolean send(long value) {
            return queue.offer(message);
        }

        @Override
        public int receive(MessageSink sink) {
            return queue.drain(sink, DRAIN_LIMIT);
        }

        @Override
        public void close() {
            engine.close();
        }
    }

    record AgronaRing(ManyToOneRingBuffer ring, UnsafeBuffer message) implements QueueContender {
        static AgronaRing withRoomFor(int messages) {
            int bytes = messages * MESSAGE_BYTES + RingBufferDescriptor.TRAILER_LENGTH;
            return new AgronaRing(
                    new ManyToOneRingBuffer(new UnsafeBuffer(BufferUtil.allocateDirectAligned(bytes, 64))),
                    new UnsafeBuffer(new byte[MESSAGE_BYTES]));
        }

        @Override
        public boolean send(long value) {
            return ring.write(1, message, 0, MESSAGE_BYTES);
        }

        @Override
        public int receive(MessageSink sink) {
            return ring.read(sink, DRAIN_LIMIT);
        }
    }
}
