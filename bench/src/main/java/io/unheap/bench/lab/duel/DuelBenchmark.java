package io.unheap.bench.lab.duel;

import io.unheap.Engine;
import io.unheap.bench.lab.CellParameter;
import io.unheap.bench.lab.LabCell;
import io.unheap.bench.lab.Setting;
import io.unheap.bench.lab.contender.Engines;
import io.unheap.bench.lab.duel.Duel.DuelSide;
import io.unheap.bench.lab.duel.Duel.DuelWorker;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.Blackhole;
import org.openjdk.jmh.infra.Control;
import org.openjdk.jmh.infra.ThreadParams;

/**
 * Runs a {@link Duel}, given the cell of our side. Both sides are set up in this JVM and take JMH's iterations in turn, so that a slow spell of the
 * machine falls on both. The scores that count are {@code ours} and {@code peer}; in each iteration one of them is 0.
 * Ours has the first.
 */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up methods
public class DuelBenchmark {
    private Engine engine;
    private DuelSide ours;
    private DuelSide peer;
    private boolean ourTurn;

    /** One thread's workers, and the operations that they did in this iteration. */
    @State(Scope.Thread)
    @AuxCounters
    public static class Lane {
        public long ours;
        public long peer;

        private DuelWorker ourWorker;
        private DuelWorker peerWorker;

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
    public void open(CellParameter parameter) {
        LabCell cell = parameter.cell();
        Duel duel = Duels.withId(cell.text(Setting.ROW).orElseThrow(), BookWork.flowOf(cell));
        engine = Engines.open(cell);
        ours = duel.ours().apply(engine);
        peer = duel.peer().get();
    }

    @Setup(Level.Iteration)
    public void changeTurns() {
        ourTurn = !ourTurn;
    }

    @TearDown
    public void close() {
        ours.close();
        peer.close();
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
