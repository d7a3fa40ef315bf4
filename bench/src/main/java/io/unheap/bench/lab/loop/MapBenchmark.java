package io.unheap.bench.lab.loop;

import io.unheap.bench.lab.CellParameter;
import io.unheap.bench.lab.LabCell;
import io.unheap.bench.lab.contender.MapContender;
import io.unheap.bench.lab.contender.MapContenders;
import io.unheap.bench.lab.contender.MapContenders.BoxedMap;
import io.unheap.bench.lab.contender.MapContenders.UnheapMap;
import io.unheap.bench.lab.keys.KeyStream;
import io.unheap.collections.EntryConsumer;
import io.unheap.collections.LongSortedMap;
import java.util.Map;
import java.util.NavigableMap;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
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

    private int reads;
    private MapContender map;

    /** One thread's keys and buffers. */
    @State(Scope.Thread)
    public static class MapWorker implements EntryConsumer {
        final long[] batch = new long[BATCH];
        final long[] values = new long[BATCH];
        KeyStream keys;
        long sum;

        @Setup
        public void start(CellParameter parameter, ThreadParams thread) {
            keys = KeyStream.of(parameter.cell(), thread.getThreadIndex());
        }

        @Override
        public void accept(long key, long value) {
            sum += key + value;
        }
    }

    @Setup
    public void fill(CellParameter parameter) {
        LabCell cell = parameter.cell();
        reads = cell.mix().reads();
        map = MapContenders.filled(cell);
    }

    @TearDown
    public void close() {
        map.close();
    }

    @Benchmark
    public long mixed(MapWorker worker) {
        return MapContenders.operate(map, worker.keys, reads);
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public long[] getAll(MapWorker worker) {
        for (int i = 0; i < BATCH; i++) {
            worker.batch[i] = worker.keys.next();
        }
        if (map instanceof UnheapMap ours) {
            ours.map().getAll(worker.batch, worker.values, -1);
        } else {
            for (int i = 0; i < BATCH; i++) {
                worker.values[i] = map.get(worker.batch[i]);
            }
        }
        return worker.values;
    }

    @Benchmark
    public long scan(MapWorker worker) {
        long from = worker.keys.next();
        if (map instanceof UnheapMap ours) {
            ((LongSortedMap) ours.map()).scan(from, Long.MAX_VALUE, SCAN, worker);
        } else {
            int left = SCAN;
            NavigableMap<Long, Long> sorted = (NavigableMap<Long, Long>) ((BoxedMap) map).map();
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
