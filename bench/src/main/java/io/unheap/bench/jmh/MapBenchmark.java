package io.unheap.bench.jmh;

import io.unheap.bench.jmh.Contenders.Longs;
import io.unheap.collections.EntryConsumer;
import io.unheap.collections.LongSortedMap;
import java.util.Map;
import java.util.NavigableMap;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.ThreadParams;

/** Maps and sorted maps of longs: a mix of reads and writes, batched lookups, and range scans. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up methods
public class MapBenchmark {
    private static final int BATCH = 64;
    private static final int SCAN = 100;

    @Param("map")
    public String kind;

    @Param("bucket-hash")
    public String impl;

    @Param("1000000")
    public int entries;

    @Param("90")
    public int reads;

    @Param("false")
    public boolean zipf;

    private Longs map;

    /** One thread's keys and buffers. */
    @State(Scope.Thread)
    public static class Worker implements EntryConsumer {
        final long[] batch = new long[BATCH];
        final long[] values = new long[BATCH];
        Keys keys;
        long sum;

        @Setup
        public void start(MapBenchmark benchmark, ThreadParams thread) {
            keys = new Keys(benchmark.entries, benchmark.zipf, thread.getThreadIndex());
        }

        @Override
        public void accept(long key, long value) {
            sum += key + value;
        }
    }

    @Setup
    public void fill() {
        map = LongMaps.filled(kind, impl, entries);
    }

    @TearDown
    public void close() {
        map.close();
    }

    @Benchmark
    public long mixed(Worker worker) {
        return LongMaps.operate(map, worker.keys, reads);
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public long[] getAll(Worker worker) {
        for (int i = 0; i < BATCH; i++) {
            worker.batch[i] = worker.keys.next();
        }
        if (map instanceof LongMaps.Ours ours) {
            ours.map().getAll(worker.batch, worker.values, -1);
        } else {
            for (int i = 0; i < BATCH; i++) {
                worker.values[i] = map.get(worker.batch[i]);
            }
        }
        return worker.values;
    }

    @Benchmark
    public long scan(Worker worker) {
        long from = worker.keys.next();
        if (map instanceof LongMaps.Ours ours) {
            ((LongSortedMap) ours.map()).scan(from, Long.MAX_VALUE, SCAN, worker);
        } else {
            int left = SCAN;
            NavigableMap<Long, Long> sorted = (NavigableMap<Long, Long>) ((LongMaps.Boxed) map).map();
            for (Map.Entry<Long, Long> entry : sorted.tailMap(from, true).entrySet()) {
                worker.accept(entry.getKey(), entry.getValue());
                if (--left == 0) {
                    break;
                }
            }
        }
        return worker.sum;
    }
}
