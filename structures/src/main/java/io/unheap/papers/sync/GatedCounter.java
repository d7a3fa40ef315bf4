package io.unheap.papers.sync;

import io.unheap.facade.Budgeted;
import io.unheap.memory.CounterKind;
import io.unheap.memory.NativeCounter;
import io.unheap.memory.Words;
import io.unheap.parts.StripedCount;
import io.unheap.reclaim.Gate;
import io.unheap.reclaim.Guard;
import java.util.Objects;

/**
 * The counter of Michael and Scott (1998), with a compare-and-set for their LL/SC, and its fetch-and-add rival.
 *
 * <pre>
 * block:  0 count   128 retries (striped, so that counting them adds no contention)
 * </pre>
 */
@SuppressWarnings("try") // the guards only keep the block from being freed
public final class GatedCounter implements NativeCounter {
    private static final long RETRIES = 128;

    private final Gate gate;
    private final CounterKind kind;
    private final long count;

    /** Allocates a counter behind a new gate. */
    public GatedCounter(Gate gate, CounterKind kind) {
        this.gate = gate;
        this.kind = Objects.requireNonNull(kind, "kind");
        this.count = Budgeted.call(gate, guard -> guard.allocateBlock(RETRIES + StripedCount.BYTES));
    }

    @Override
    public long get() {
        try (Guard guard = gate.enter()) {
            return Words.getVolatile(count);
        }
    }

    @Override
    public long getAndAdd(long delta) {
        try (Guard guard = gate.enter()) {
            return kind == CounterKind.FETCH_AND_ADD ? Words.getAndAdd(count, delta) : addByCompareAndSet(guard, delta);
        }
    }

    private long addByCompareAndSet(Guard guard, long delta) {
        for (long lost = 0; ; lost++) {
            long before = Words.getAcquire(count);
            if (Words.compareAndSet(count, before, before + delta)) { // linearization point
                if (lost > 0) {
                    StripedCount.add(guard, count + RETRIES, lost);
                }
                return before;
            }
        }
    }

    @Override
    public long retries() {
        try (Guard guard = gate.enter()) {
            return StripedCount.sum(count + RETRIES);
        }
    }

    @Override
    public void close() {
        gate.close(guard -> guard.freeBlock(count));
    }
}
