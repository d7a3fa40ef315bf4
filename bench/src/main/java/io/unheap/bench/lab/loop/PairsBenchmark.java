package io.unheap.bench.lab.loop;

import io.unheap.Engine;
import io.unheap.bench.lab.CellParameter;
import io.unheap.bench.lab.LabCell;
import io.unheap.bench.lab.Setting;
import io.unheap.bench.lab.contender.Engines;
import io.unheap.bench.lab.contender.Peer;
import io.unheap.bench.lab.contender.QueueContenders.BoxedQueue;
import io.unheap.collections.LongPriorityQueue;
import io.unheap.collections.LongQueue;
import io.unheap.collections.LongStack;
import io.unheap.collections.NativeCollection;
import java.util.Deque;
import java.util.Queue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * Queues, stacks and priority queues: each thread adds a value and then removes one. A new priority lies a random distance after
 * the one that its thread last removed, as in a timer queue, so that it lands among the others and not always in front.
 */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up methods
public class PairsBenchmark {
    /** The room in a peer's queue, and the room to spare in its priority queue. */
    private static final int QUEUE_ROOM = 1024;

    private static final int SPARE_ROOM = 64;

    /** Whether priorities follow the last one removed. Otherwise they are uniform, and soon nearly always the least. */
    private boolean advancing;

    private @Nullable Engine engine;
    private LongConsumer add;
    private LongSupplier remove;

    /** The value that a thread last removed. */
    @State(Scope.Thread)
    public static class LastRemoved {
        long value;
    }

    @Setup
    public void fill(CellParameter parameter) {
        LabCell cell = parameter.cell();
        advancing = !cell.has(Setting.UNIFORM_PRIORITIES);
        if (cell.isOurs()) {
            engine = Engines.open(cell);
            useOurs(Engines.collection(engine, cell));
        } else {
            usePeer(cell);
        }
        for (int i = cell.prefill(); i > 0; i--) {
            add.accept(distance());
        }
    }

    private void useOurs(NativeCollection collection) {
        if (collection instanceof LongQueue queue) {
            add = queue::offer;
            remove = () -> queue.pollOrDefault(0);
        } else if (collection instanceof LongStack stack) {
            add = stack::push;
            remove = () -> stack.popOrDefault(0);
        } else {
            LongPriorityQueue queue = (LongPriorityQueue) collection;
            add = priority -> queue.offer(priority, priority);
            remove = () -> queue.pollOrDefault(0);
        }
    }

    private void usePeer(LabCell cell) {
        boolean fifo = cell.kind().equals("queue");
        Queue<Long> queue = Peer.of(cell)
                .open(BoxedQueue.class, cell.prefill() + (fifo ? QUEUE_ROOM : SPARE_ROOM))
                .queue();
        if (fifo) {
            add = value -> queue.add(1L); // a cached box
            remove = queue::remove;
        } else if (queue instanceof Deque<Long> stack) {
            add = stack::push;
            remove = stack::pop;
        } else {
            add = queue::add;
            remove = queue::remove;
        }
    }

    @TearDown
    public void close() {
        if (engine != null) {
            engine.close();
        }
    }

    private static long distance() {
        return ThreadLocalRandom.current().nextInt(1 << 30);
    }

    @Benchmark
    public long pair(LastRemoved last) {
        add.accept((advancing ? last.value : 0) + distance());
        last.value = remove.getAsLong();
        return last.value;
    }
}
