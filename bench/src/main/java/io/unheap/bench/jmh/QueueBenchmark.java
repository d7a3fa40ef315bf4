package io.unheap.bench.jmh;

import io.unheap.bench.jmh.Pipes.Pipe;
import java.util.concurrent.atomic.AtomicLongArray;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Group;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * One producer and one consumer. The score that counts is {@code delivered}: failed offers and empty polls are not
 * work. The producer stays within a window of the consumer, so that bounded and unbounded queues run alike.
 */
@State(Scope.Group)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up methods
public class QueueBenchmark {
    private static final int REPORT_PERIOD = 1024;
    private static final int PADDED = 16;

    @Param("segmented")
    public String impl;

    private Pipe pipe;
    private final AtomicLongArray received = new AtomicLongArray(2 * PADDED);

    /** The producer's count, and how far it may go. */
    @State(Scope.Thread)
    public static class Producer {
        long sent;
        long allowed;
    }

    /** The consumer's counts. */
    @State(Scope.Thread)
    @AuxCounters
    public static class Receiver {
        public long delivered;
        long total;
        long reported;
        Pipes.Sink sink;

        @Setup(Level.Iteration)
        public void reset() {
            delivered = 0;
            sink = new Pipes.Sink();
        }
    }

    @Setup
    public void open() {
        pipe = Pipes.create(impl);
    }

    @TearDown
    public void close() {
        pipe.close();
    }

    @Benchmark
    @Group("transfer")
    public void offer(Producer producer) {
        if (producer.sent >= producer.allowed) {
            producer.allowed = received.getAcquire(PADDED) + Pipes.WINDOW;
        } else if (pipe.send(producer.sent)) {
            producer.sent++;
        }
    }

    @Benchmark
    @Group("transfer")
    public void poll(Receiver receiver) {
        int count = pipe.receive(receiver.sink);
        if (count == 0) {
            Thread.onSpinWait();
        }
        receiver.delivered += count;
        receiver.total += count;
        if (receiver.total - receiver.reported >= REPORT_PERIOD) {
            receiver.reported = receiver.total;
            received.setRelease(PADDED, receiver.total);
        }
    }
}
