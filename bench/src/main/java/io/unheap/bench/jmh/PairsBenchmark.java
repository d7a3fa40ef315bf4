package io.unheap.bench.jmh;

import io.unheap.Engine;
import io.unheap.collections.LongPriorityQueue;
import io.unheap.collections.LongQueue;
import io.unheap.collections.LongStack;
import io.unheap.collections.Options;
import java.util.Deque;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import org.jctools.queues.MpmcArrayQueue;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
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
    @Param("stack")
    public String kind;

    @Param("treiber")
    public String impl;

    @Param("0")
    public int entries;

    /** Whether priorities follow the last one removed. Otherwise they are uniform, and soon nearly always the least. */
    @Param("true")
    public boolean advancing;

    private Engine engine;
    private LongConsumer add;
    private LongSupplier remove;

    /** The value that a thread last removed. */
    @State(Scope.Thread)
    public static class Last {
        long value;
    }

    @Setup
    public void fill() {
        engine = Contenders.engine(impl);
        if (impl.equals("ConcurrentLinkedDeque")) {
            Deque<Long> stack = new ConcurrentLinkedDeque<>();
            add = stack::push;
            remove = stack::pop;
        } else if (impl.equals("PriorityBlockingQueue")) {
            Queue<Long> queue = new PriorityBlockingQueue<>(entries + 64);
            add = queue::add;
            remove = queue::remove;
        } else if (impl.equals("ConcurrentLinkedQueue") || impl.equals("MpmcArrayQueue")) {
            Queue<Long> queue = impl.startsWith("Mpmc") ? new MpmcArrayQueue<>(1024) : new ConcurrentLinkedQueue<>();
            add = value -> queue.add(1L); // a cached box
            remove = queue::remove;
        } else if (kind.equals("queue")) {
            LongQueue queue = (LongQueue) Contenders.collection(engine, kind, impl, Options.DEFAULTS);
            add = queue::offer;
            remove = () -> queue.pollOrDefault(0);
        } else if (kind.equals("stack")) {
            LongStack stack = (LongStack) Contenders.collection(engine, kind, impl, Options.DEFAULTS);
            add = stack::push;
            remove = () -> stack.popOrDefault(0);
        } else {
            LongPriorityQueue queue = (LongPriorityQueue) Contenders.collection(engine, kind, impl, Options.DEFAULTS);
            add = priority -> queue.offer(priority, priority);
            remove = () -> queue.pollOrDefault(0);
        }
        for (int i = 0; i < entries; i++) {
            add.accept(distance());
        }
    }

    @TearDown
    public void close() {
        engine.close();
    }

    private static long distance() {
        return ThreadLocalRandom.current().nextInt(1 << 30);
    }

    @Benchmark
    public long pair(Last last) {
        add.accept((advancing ? last.value : 0) + distance());
        last.value = remove.getAsLong();
        return last.value;
    }
}
