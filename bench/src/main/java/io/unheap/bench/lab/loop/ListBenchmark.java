package io.unheap.bench.lab.loop;

import io.unheap.Engine;
import io.unheap.bench.lab.CellParameter;
import io.unheap.bench.lab.LabCell;
import io.unheap.bench.lab.contender.Engines;
import io.unheap.bench.lab.contender.Peer;
import io.unheap.bench.lab.contender.PlainList;
import io.unheap.collections.LongSet;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** A read-only walk to the end of a list: any list-based set, or a {@link PlainList}. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up methods
public class ListBenchmark {
    private long absentKey;
    private @Nullable Engine engine;
    private LongPredicate contains;

    @Setup
    public void fill(CellParameter parameter) {
        LabCell cell = parameter.cell();
        absentKey = cell.prefill();
        if (cell.isOurs()) {
            engine = Engines.open(cell);
            LongSet set = (LongSet) Engines.collection(engine, cell);
            for (long key = absentKey - 1; key >= 0; key--) {
                set.add(key);
            }
            contains = set::contains;
        } else {
            contains = Peer.of(cell).open(PlainList.class, cell.prefill())::contains;
        }
    }

    @TearDown
    public void close() {
        if (engine != null) {
            engine.close();
        }
    }

    @Benchmark
    public boolean walk() {
        return contains.test(absentKey);
    }
}
