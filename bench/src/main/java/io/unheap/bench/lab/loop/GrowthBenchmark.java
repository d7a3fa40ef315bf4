package io.unheap.bench.lab.loop;

import io.unheap.bench.lab.CellParameter;
import io.unheap.bench.lab.LabCell;
import io.unheap.bench.lab.contender.MapContender;
import io.unheap.bench.lab.contender.MapContenders;
import io.unheap.bench.lab.contender.MapContenders.UnheapMap;
import io.unheap.bench.lab.keys.KeySamples;
import org.HdrHistogram.Histogram;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Grows a map from empty, until it holds as many entries as its cell has keys. It gets no size hint. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up method
public class GrowthBenchmark {
    private LabCell cell;
    private int entries;

    /** What one growth came to. */
    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.EVENTS)
    public static class Growth {
        public long p9999Nanos;
        public long slowestNanos;
        public long fillNanos;
        public long committedBytes;
    }

    @Setup
    public void start(CellParameter parameter) {
        cell = parameter.cell();
        entries = cell.prefill();
    }

    @Benchmark
    public void timeEachPut(Growth growth) {
        Histogram latencies = new Histogram(60_000_000_000L, 2);
        try (MapContender map = MapContenders.empty(cell, 0)) {
            for (long number = 0; number < entries; number++) {
                long start = System.nanoTime();
                map.put(KeySamples.scatter(number), number);
                latencies.recordValue(System.nanoTime() - start);
            }
        }
        growth.p9999Nanos = latencies.getValueAtPercentile(99.99);
        growth.slowestNanos = latencies.getMaxValue();
    }

    @Benchmark
    public void fill(Growth growth) {
        long start = System.nanoTime();
        try (MapContender map = MapContenders.filled(cell)) {
            growth.fillNanos = System.nanoTime() - start;
            growth.committedBytes = ((UnheapMap) map).engine().stats().committedBytes();
        }
    }
}
