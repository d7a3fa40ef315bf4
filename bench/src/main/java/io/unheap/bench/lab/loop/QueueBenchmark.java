package io.unheap.bench.lab.loop;

import io.unheap.bench.lab.CellParameter;
import io.unheap.bench.lab.contender.MessageSink;
import io.unheap.bench.lab.contender.QueueContender;
import io.unheap.bench.lab.contender.QueueContenders;
import java.util.concurrent.atomic.AtomicLongArray;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Group;
import org.openjdk.jmh.annotations.Level;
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
    /** The most elements in flight. */
    private static final int WINDOW = 1 << 14;

    private static final int REPORT_PERIOD = 1024;
    private static final int PADDED = 16;

    private QueueContender queue;
    private final AtomicLongArray received = new AtomicLongArray(2 * PADDED);

    /** The producer's count, and how far it may go. */
    @State(Scope.Thread)
    public static class ProducerCounts {
        long sent;
        long allowed;
    }

    /** The consumer's counts. */
    @State(Scope.Thread)
    @AuxCounters
    public static class ConsumerCounts {
        public long delivered;
        long total;
        long reported;
        MessageSink sink;

        @Setup(Level.Iteration)
        public void reset() {
            delivered = 0;
            sink = new MessageSink();
        }
    }

    @Setup
    public void open(CellParameter parameter) {
        queue = QueueContenders.open(parameter.cell(), 2 * WINDOW);
    }

    @TearDown
    public void close() {
        queue.close();
    }

    @Benchmark
    @Group("transfer")
    public void offer(ProducerCounts producer) {
        if (producer.sent >= producer.allowed) {
            producer.allowed = received.getAcquire(PADDED) + WINDOW;
        } else if (queue.send(producer.sent)) {
            producer.sent++;
        }
    }

    @Benchmark
    @Group("transfer")
    public void poll(ConsumerCounts receiver) {
        int count = queue.receive(receiver.sink);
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
