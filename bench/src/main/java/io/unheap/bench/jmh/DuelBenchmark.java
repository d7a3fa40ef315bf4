package io.unheap.bench.jmh;

import io.unheap.Engine;
import io.unheap.bench.jmh.Duel.Side;
import io.unheap.bench.jmh.Duel.Worker;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.Blackhole;
import org.openjdk.jmh.infra.Control;
import org.openjdk.jmh.infra.ThreadParams;

/**
 * Runs a {@link Duel}. Both sides are set up in this JVM and take JMH's iterations in turn, so that a slow spell of the
 * machine falls on both. The scores that count are {@code ours} and {@code peer}; in each iteration one of them is 0.
 *
 * <p>For a quick look at some rows, at about 8 seconds each, run {@code bench/compare 'work .*window' --rounds 1}. Once
 * the jar is built, this does the same without Maven:
 *
 * <pre>
 * java -cp bench/target/unheap.jar io.unheap.bench.jmh.Comparison 'work .*window' --rounds 1
 * </pre>
 */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up methods
public class DuelBenchmark {
    /** The row's {@link Duel#id}. */
    @Param("addAndGet on 200 sorted keys / ConcurrentSkipListMap.merge")
    public String row;

    /** The order flow, as for {@link BookWork#rows}. */
    @Param(BookWork.SYNTHETIC)
    public String flow;

    private Engine engine;
    private Side ours;
    private Side peer;
    private boolean ourTurn;

    /** One thread's workers, and the operations that they did in this iteration. */
    @State(Scope.Thread)
    @AuxCounters
    public static class Lane {
        public long ours;
        public long peer;

        private Worker ourWorker;
        private Worker peerWorker;

        @Setup
        public void start(DuelBenchmark benchmark, ThreadParams thread) {
            ourWorker = benchmark.ours.worker(thread.getThreadIndex());
            peerWorker = benchmark.peer.worker(thread.getThreadIndex());
        }

        @Setup(Level.Iteration)
        public void reset() {
            ours = 0;
            peer = 0;
        }
    }

    @Setup
    public void open() {
        Duel duel = Duels.withId(row, flow);
        engine = Engine.builder().build();
        ours = duel.ours().apply(engine);
        peer = duel.peer().get();
    }

    @Setup(Level.Iteration)
    public void changeTurns() {
        ourTurn = !ourTurn;
    }

    @TearDown
    public void close() {
        engine.close();
    }

    @Benchmark
    public void work(Lane lane, Control control, Blackhole sink) {
        // JMH also calls this while it waits for the other threads, outside the time that it measures.
        boolean timed = control.startMeasurement && !control.stopMeasurement;
        int done = (ourTurn ? lane.ourWorker : lane.peerWorker).batch(sink);
        if (timed && ourTurn) {
            lane.ours += done;
        } else if (timed) {
            lane.peer += done;
        }
    }
}
