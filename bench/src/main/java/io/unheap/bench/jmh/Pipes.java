package io.unheap.bench.jmh;

import io.unheap.Engine;
import io.unheap.collections.BytesQueue;
import io.unheap.collections.BytesView;
import io.unheap.collections.LongQueue;
import io.unheap.collections.Options;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.agrona.BufferUtil;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.ManyToManyConcurrentArrayQueue;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.ManyToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;
import org.jctools.queues.MpmcArrayQueue;
import org.jctools.queues.MpmcUnboundedXaddArrayQueue;

/** The queues that are compared, between one producer and one consumer. */
final class Pipes {
    /** The most elements in flight. */
    static final int WINDOW = 1 << 14;

    static final int MESSAGE_BYTES = 64;

    private static final int DRAIN_LIMIT = 64;

    private Pipes() {}

    interface Pipe {
        boolean send(long value);

        /** Takes what one call of the queue gives, and returns how many elements that is. */
        int receive(Sink sink);

        default void close() {}
    }

    /** Sums a word of each element, so that the consumer has to read it. */
    static final class Sink implements Consumer<BytesView>, MessageHandler {
        long sum;

        @Override
        public void accept(BytesView message) {
            sum += message.getLong(0) + message.getLong(MESSAGE_BYTES - Long.BYTES);
        }

        @Override
        public void onMessage(int type, MutableDirectBuffer buffer, int index, int length) {
            sum += buffer.getLong(index) + buffer.getLong(index + MESSAGE_BYTES - Long.BYTES);
        }
    }

    static Pipe create(String impl) {
        return switch (impl) {
            case "ConcurrentLinkedQueue" -> new Boxed(new ConcurrentLinkedQueue<>());
            case "MpmcArrayQueue" -> new Boxed(new MpmcArrayQueue<>(2 * WINDOW));
            case "MpmcUnboundedXaddArrayQueue" -> new Boxed(new MpmcUnboundedXaddArrayQueue<>(1024, 2 * WINDOW / 1024));
            case "ManyToManyConcurrentArrayQueue" -> new Boxed(new ManyToManyConcurrentArrayQueue<>(2 * WINDOW));
            case "ManyToOneRingBuffer" ->
                new Ring(
                        new ManyToOneRingBuffer(new UnsafeBuffer(BufferUtil.allocateDirectAligned(
                                WINDOW * 128 + RingBufferDescriptor.TRAILER_LENGTH, 64))),
                        new UnsafeBuffer(new byte[MESSAGE_BYTES]));
            default -> {
                Contenders.heatOtherSchemes(impl, engine -> exercise(ours(engine, impl)));
                yield ours(Contenders.engine(impl), impl);
            }
        };
    }

    private static Pipe ours(Engine engine, String impl) {
        return impl.startsWith("bytes")
                ? new Messages(engine, engine.newBytesQueue(), new byte[MESSAGE_BYTES])
                : new Longs(engine, (LongQueue) Contenders.collection(engine, "queue", impl, Options.DEFAULTS));
    }

    private static void exercise(Pipe pipe) {
        Sink sink = new Sink();
        for (int i = 0; i < 50_000; i++) {
            pipe.send(i);
            pipe.receive(sink);
        }
    }

    private record Longs(Engine engine, LongQueue queue) implements Pipe {
        @Override
        public boolean send(long value) {
            return queue.offer(value);
        }

        @Override
        public int receive(Sink sink) {
            long value = queue.pollOrDefault(-1);
            sink.sum += value;
            return value == -1 ? 0 : 1;
        }

        @Override
        public void close() {
            engine.close();
        }
    }

    /** Every offer passes one shared box, so that the peers pay nothing for boxing. */
    private record Boxed(Queue<Long> queue) implements Pipe {
        private static final Long ELEMENT = 1L;

        @Override
        public boolean send(long value) {
            return queue.offer(ELEMENT);
        }

        @Override
        public int receive(Sink sink) {
            Long value = queue.poll();
            sink.sum += value == null ? -1 : value;
            return value == null ? 0 : 1;
        }
    }

    @SuppressWarnings("ArrayRecordComponent") // the producer's own buffer
    private record Messages(Engine engine, BytesQueue queue, byte[] message) implements Pipe {
        @Override
        public boolean send(long value) {
            return queue.offer(message);
        }

        @Override
        public int receive(Sink sink) {
            return queue.drain(sink, DRAIN_LIMIT);
        }

        @Override
        public void close() {
            engine.close();
        }
    }

    private record Ring(ManyToOneRingBuffer ring, UnsafeBuffer message) implements Pipe {
        @Override
        public boolean send(long value) {
            return ring.write(1, message, 0, MESSAGE_BYTES);
        }

        @Override
        public int receive(Sink sink) {
            return ring.read(sink, DRAIN_LIMIT);
        }
    }
}
