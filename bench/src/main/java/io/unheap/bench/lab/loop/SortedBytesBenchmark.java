package io.unheap.bench.lab.loop;

import io.unheap.bench.lab.CellParameter;
import io.unheap.bench.lab.LabCell;
import io.unheap.bench.lab.contender.Engines;
import io.unheap.bench.lab.contender.Peer;
import io.unheap.bench.lab.contender.SortedBytesContender;
import io.unheap.bench.lab.contender.SortedBytesContender.SortedHandle;
import io.unheap.bench.lab.contender.UnheapSortedBytes;
import io.unheap.bench.lab.keys.ByteKeys;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.ThreadParams;

/** Sorted maps that hold all of their cell's {@link ByteKeys}, with 16-byte values. Calls pick keys evenly. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up methods
public class SortedBytesBenchmark {
    private static final int SCAN = 100;

    private int entries;
    private int readPercent;
    private SortedBytesContender shared;

    /** One thread's keys and buffers. */
    @State(Scope.Thread)
    public static class SortedWorker {
        final byte[] value = new byte[SortedBytesContender.VALUE_BYTES];
        SplittableRandom random;
        ByteKeys keys;
        SortedHandle map;

        @Setup
        public void start(SortedBytesBenchmark benchmark, CellParameter parameter, ThreadParams thread) {
            random = new SplittableRandom(thread.getThreadIndex());
            keys = new ByteKeys(parameter.cell());
            map = benchmark.shared.handle();
        }
    }

    /** What a loaded map takes. */
    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.EVENTS)
    public static class SortedFootprint {
        public double bytesAnEntry;
    }

    @Setup
    public void fill(CellParameter parameter) {
        LabCell cell = parameter.cell();
        entries = cell.keys();
        readPercent = cell.mix().reads();
        shared = cell.isOurs()
                ? new UnheapSortedBytes(Engines.open(cell))
                : Peer.of(cell).open(SortedBytesContender.class, entries);
        shared.load(entries, new ByteKeys(cell)::get, new byte[SortedBytesContender.VALUE_BYTES]);
    }

    @TearDown
    public void close() {
        shared.close();
    }

    @Benchmark
    public long mixed(SortedWorker worker) {
        byte[] key = worker.keys.get(worker.random.nextInt(entries));
        if (worker.random.nextInt(100) < readPercent) {
            return worker.map.read(key);
        }
        worker.map.overwrite(key, worker.value);
        return 0;
    }

    @Benchmark
    public long scan(SortedWorker worker) {
        return worker.map.scan(worker.keys.get(worker.random.nextInt(entries)), SCAN);
    }

    @Benchmark
    public void weigh(SortedFootprint footprint) {
        footprint.bytesAnEntry = (double) shared.bytes() / entries;
    }
}
