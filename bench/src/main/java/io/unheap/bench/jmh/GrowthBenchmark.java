package io.unheap.bench.jmh;

import io.unheap.bench.jmh.Contenders.Longs;
import org.HdrHistogram.Histogram;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Grows a map from empty, with no size hint. Run it with iterations so short that each is one call. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters
public class GrowthBenchmark {
    @Param("map")
    public String kind;

    @Param("bucket-hash")
    public String impl;

    @Param("10000000")
    public int entries;

    /** What one growth came to. */
    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.EVENTS)
    public static class Growth {
        public long p9999Nanos;
        public long slowestNanos;
        public long fillNanos;
        public long committedBytes;
    }

    @Benchmark
    public void timeEachPut(Growth growth) {
        Histogram latencies = new Histogram(60_000_000_000L, 2);
        try (Longs map = LongMaps.create(kind, impl, 0)) {
            for (long number = 0; number < entries; number++) {
                long start = System.nanoTime();
                map.put(Keys.of(number), number);
                latencies.recordValue(System.nanoTime() - start);
            }
        }
        growth.p9999Nanos = latencies.getValueAtPercentile(99.99);
        growth.slowestNanos = latencies.getMaxValue();
    }

    @Benchmark
    public void fill(Growth growth) {
        long start = System.nanoTime();
        try (Longs map = LongMaps.filled(kind, impl, entries)) {
            growth.fillNanos = System.nanoTime() - start;
            growth.committedBytes = ((LongMaps.Ours) map).engine().stats().committedBytes();
        }
    }
}
