package io.unheap.bench.lab.duel;

import static io.unheap.bench.lab.contender.MessageSink.MESSAGE_BYTES;
import static io.unheap.bench.lab.duel.Duel.BATCH;
import static io.unheap.collections.QueueShape.MANY_TO_MANY;
import static io.unheap.collections.QueueShape.MANY_TO_ONE;
import static io.unheap.collections.QueueShape.ONE_TO_MANY;
import static io.unheap.collections.QueueShape.ONE_TO_ONE;

import io.unheap.bench.lab.contender.MessageSink;
import io.unheap.bench.lab.duel.Duel.DuelSide;
import io.unheap.bench.lab.duel.Duel.DuelWorker;
import io.unheap.collections.BytesQueue;
import io.unheap.collections.LongQueue;
import io.unheap.collections.QueueShape;
import io.unheap.collections.WritableBytesView;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.agrona.BufferUtil;
import org.agrona.concurrent.AtomicBuffer;
import org.agrona.concurrent.ManyToManyConcurrentArrayQueue;
import org.agrona.concurrent.ManyToOneConcurrentArrayQueue;
import org.agrona.concurrent.OneToOneConcurrentArrayQueue;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.ManyToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.OneToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RingBuffer;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;
import org.jctools.queues.MpmcArrayQueue;
import org.jctools.queues.MpscArrayQueue;
import org.jctools.queues.SpmcArrayQueue;
import org.jctools.queues.SpscArrayQueue;

/**
 * Each ring between one producer and one consumer, against the array queues and ring buffers of the same shape. An
 * operation is an element delivered. A thread that finds the queue full or empty spins once and tries again.
 */
final class RingsWork {
    private static final double TARGET = 0.9;
    private static final int CAPACITY = 1 << 15;
    private static final int CAPACITY_BYTES = 1 << 21;
    private static final int LAST_WORD = MESSAGE_BYTES - Long.BYTES;
    private static final int DRAIN_LIMIT = 64;
    /** Every offer passes this one box, so that the peers pay nothing for boxing. */
    private static final Long ELEMENT = 1L;

    private RingsWork() {}

    static List<Duel> rows() {
        List<Duel> rows = new ArrayList<>(List.of(
                longs(ONE_TO_ONE, "SpscArrayQueue", SpscArrayQueue::new),
                longs(ONE_TO_ONE, "OneToOneConcurrentArrayQueue", OneToOneConcurrentArrayQueue::new),
                longs(MANY_TO_ONE, "MpscArrayQueue", MpscArrayQueue::new),
                longs(MANY_TO_ONE, "ManyToOneConcurrentArrayQueue", ManyToOneConcurrentArrayQueue::new),
                longs(ONE_TO_MANY, "SpmcArrayQueue", SpmcArrayQueue::new),
                longs(MANY_TO_MANY, "MpmcArrayQueue", MpmcArrayQueue::new),
                longs(MANY_TO_MANY, "ManyToManyConcurrentArrayQueue", ManyToManyConcurrentArrayQueue::new)));
        rows.addAll(messages(ONE_TO_ONE, "OneToOneRingBuffer", OneToOneRingBuffer::new));
        rows.addAll(messages(MANY_TO_ONE, "ManyToOneRingBuffer", ManyToOneRingBuffer::new));
        return rows;
    }

    private static Duel longs(QueueShape shape, String against, IntFunction<Queue<Long>> peer) {
        return new Duel(
                "ring, " + shape.id(),
                against,
                2,
                TARGET,
                engine -> ours(engine.newRing(shape, CAPACITY)),
                () -> peer(peer.apply(CAPACITY)));
    }

    private static List<Duel> messages(QueueShape shape, String against, Function<AtomicBuffer, RingBuffer> peer) {
        Supplier<RingBuffer> ring = () -> peer.apply(new UnsafeBuffer(
                BufferUtil.allocateDirectAligned(CAPACITY_BYTES + RingBufferDescriptor.TRAILER_LENGTH, 64)));
        String name = "bytes ring, " + shape.id();
        return List.of(
                new Duel(
                        name + ", copied in",
                        against + ".write",
                        2,
                        TARGET,
                        engine -> ours(engine.newBytesRing(shape, CAPACITY_BYTES), RingsWork::oursCopying),
                        () -> peer(ring.get(), RingsWork::peerCopying)),
                new Duel(
                        name + ", written in place",
                        against + ".tryClaim",
                        2,
                        TARGET,
                        engine -> ours(engine.newBytesRing(shape, CAPACITY_BYTES), RingsWork::oursInPlace),
                        () -> peer(ring.get(), RingsWork::peerInPlace)));
    }

    private static DuelSide ours(LongQueue queue) {
        DuelWorker producer = sink -> {
            for (int i = 0; i < BATCH; i++) {
                if (!queue.offer(i)) {
                    Thread.onSpinWait();
                }
            }
            return 0;
        };
        DuelWorker consumer = sink -> {
            int received = 0;
            for (int i = 0; i < BATCH; i++) {
                long value = queue.pollOrDefault(-1);
                if (value == -1) {
                    Thread.onSpinWait();
                } else {
                    sink.consume(value);
                    received++;
                }
            }
            return received;
        };
        return thread -> thread == 0 ? producer : consumer;
    }

    private static DuelSide peer(Queue<Long> queue) {
        DuelWorker producer = sink -> {
            for (int i = 0; i < BATCH; i++) {
                if (!queue.offer(ELEMENT)) {
                    Thread.onSpinWait();
                }
            }
            return 0;
        };
        DuelWorker consumer = sink -> {
            int received = 0;
            for (int i = 0; i < BATCH; i++) {
                Long value = queue.poll();
                if (value == null) {
                    Thread.onSpinWait();
                } else {
                    sink.consume(value.longValue());
                    received++;
                }
            }
            return received;
        };
        return thread -> thread == 0 ? producer : consumer;
    }

    private static DuelSide ours(BytesQueue queue, Function<BytesQueue, DuelWorker> producer) {
        return thread -> thread == 0 ? producer.apply(queue) : oursReading(queue);
    }

    private static DuelSide peer(RingBuffer ring, Function<RingBuffer, DuelWorker> producer) {
        return thread -> thread == 0 ? producer.apply(ring) : peerReading(ring);
    }

    private static DuelWorker oursCopying(BytesQueue queue) {
        byte[] message = new byte[MESSAGE_BYTES];
        return sink -> {
            for (int i = 0; i < BATCH; i++) {
                if (!queue.offer(message)) {
                    Thread.onSpinWait();
                }
            }
            return 0;
        };
    }

    private static DuelWorker peerCopying(RingBuffer ring) {
        UnsafeBuffer message = new UnsafeBuffer(new byte[MESSAGE_BYTES]);
        return sink -> {
            for (int i = 0; i < BATCH; i++) {
                if (!ring.write(1, message, 0, MESSAGE_BYTES)) {
                    Thread.onSpinWait();
                }
            }
            return 0;
        };
    }

    private static DuelWorker oursInPlace(BytesQueue queue) {
        Consumer<WritableBytesView> writer = message -> {
            for (int offset = 0; offset <= LAST_WORD; offset += Long.BYTES) {
                message.putLong(offset, offset);
            }
        };
        return sink -> {
            for (int i = 0; i < BATCH; i++) {
                if (!queue.offer(MESSAGE_BYTES, writer)) {
                    Thread.onSpinWait();
                }
            }
            return 0;
        };
    }

    private static DuelWorker peerInPlace(RingBuffer ring) {
        AtomicBuffer buffer = ring.buffer();
        return sink -> {
            for (int i = 0; i < BATCH; i++) {
                int index = ring.tryClaim(1, MESSAGE_BYTES);
                if (index < 0) {
                    Thread.onSpinWait();
                } else {
                    for (int offset = 0; offset <= LAST_WORD; offset += Long.BYTES) {
                        buffer.putLong(index + offset, offset);
                    }
                    ring.commit(index);
                }
            }
            return 0;
        };
    }

    private static DuelWorker oursReading(BytesQueue queue) {
        MessageSink reader = new MessageSink();
        return sink -> {
            int received = 0;
            for (int i = 0; i < BATCH / DRAIN_LIMIT; i++) {
                received += spinIfNone(queue.drain(reader, DRAIN_LIMIT));
            }
            sink.consume(reader.sum);
            return received;
        };
    }

    private static DuelWorker peerReading(RingBuffer ring) {
        MessageSink reader = new MessageSink();
        return sink -> {
            int received = 0;
            for (int i = 0; i < BATCH / DRAIN_LIMIT; i++) {
                received += spinIfNone(ring.read(reader, DRAIN_LIMIT));
            }
            sink.consume(reader.sum);
            return received;
        };
    }

    private static int spinIfNone(int received) {
        if (received == 0) {
            Thread.onSpinWait();
        }
        return received;
    }
}
