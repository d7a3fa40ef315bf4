package io.unheap.defaults.counters;

import static io.unheap.memory.Pointers.NULL;

import io.unheap.algorithm.Batch;
import io.unheap.algorithm.Change;
import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.Results;
import io.unheap.algorithm.Scannable;
import io.unheap.collections.Progress;
import io.unheap.defaults.counters.Stripes.Attempt;
import io.unheap.defaults.map.BucketMap;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.parts.Offsets;
import io.unheap.reclaim.Guard;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Counters by key: a {@link BucketMap} whose values are {@link Tallies}, or pointers to {@link Stripes}.
 *
 * <p>A key starts as a tally, which costs nothing beyond the index. It gets stripes when an addition loses a race for it.
 * Within an allowance of memory it gets them sooner, once threads have taken turns at it, because a line that moves
 * between cores is slow even without a race. From then on adding only reads the index.
 *
 * <p>A removal takes the key out of the index and then freezes its stripes. An addition that lands before the freeze is
 * in the removal's sum. One that comes later is refused, and starts again at the index.
 */
public final class CounterMap implements Scannable {
    private static final int OLD_SLOT = BucketMap.SLOTS;
    private static final int NEW_SLOT = OLD_SLOT + 1;
    static final int SLOTS = NEW_SLOT + 1;

    private static final long ABSENT = 0;
    private static final long MOST_ALLOWANCE = 16 << 20;
    private static final int ALLOWANCE_SHARE = 32;
    private static final int SALTS = 64;

    private final BucketMap index;
    /** How many keys may have stripes before only a lost race earns them. */
    private final long allowance;

    private final AtomicLong stripedKeys = new AtomicLong();
    /** Multipliers that turn thread ids into stripes. A thread that meets another changes its own; races are harmless. */
    private final int[] salts = new int[SALTS];

    CounterMap(Guard guard, long allowance) {
        this.index = new BucketMap(guard, 0);
        this.allowance = allowance;
        Arrays.fill(salts, Integer.rotateRight(1, Integer.numberOfTrailingZeros(Stripes.COUNT))); // the id's low bits
    }

    /** Declares the counters of an engine with this budget. */
    public static Declaration<CounterMap> declaration(long maxBytes) {
        long allowance = Math.min(MOST_ALLOWANCE, maxBytes / ALLOWANCE_SHARE) / Stripes.BYTES;
        return Declaration.of(Progress.LOCK_FREE, SLOTS, (guard, options) -> new CounterMap(guard, allowance));
    }

    void add(Guard guard, long key, long delta) {
        long value = index.pinValueOf(guard, OLD_SLOT, key);
        if (!hasStripes(value) || !tryAddToStripe(guard, value, delta)) {
            addSlowly(guard, key, delta, value);
        }
    }

    private static boolean hasStripes(long value) {
        return value != ABSENT && !Tallies.isTally(value);
    }

    /** Returns false if the stripes take no more. */
    private boolean tryAddToStripe(Guard guard, long pointer, long delta) {
        Attempt attempt;
        while ((attempt = Stripes.tryAdd(guard.node(pointer), stripe(), delta)) == Attempt.CONTENDED) {
            salts[thread() & (SALTS - 1)] = (int) guard.nextRandom() | 1;
        }
        return attempt == Attempt.ADDED;
    }

    private int stripe() {
        int thread = thread();
        return (thread * salts[thread & (SALTS - 1)]) >>> -Integer.numberOfTrailingZeros(Stripes.COUNT);
    }

    private static int thread() {
        return (int) Thread.currentThread().threadId();
    }

    private void addSlowly(Guard guard, long key, long delta, long first) {
        for (long value = first, losses = 0; !tryReplace(guard, key, value, delta, losses > 0); losses++) {
            value = index.pinValueOf(guard, OLD_SLOT, key);
            if (hasStripes(value) && tryAddToStripe(guard, value, delta)) {
                return;
            }
        }
    }

    /** Tries to replace a key's value, of any kind, by one that has {@code delta} more. */
    private boolean tryReplace(Guard guard, long key, long value, long delta, boolean contended) {
        long sum = finalSum(guard, value) + delta;
        long next = Tallies.next(value, sum, stripe());
        long node = NULL;
        if (!Tallies.canHold(sum)) {
            node = guard.orRefuse(Stripes.tryCreate(guard, NEW_SLOT, sum));
        } else if (contended ? value != ABSENT : Tallies.isShared(next) && stripedKeys.get() < allowance) {
            node = Stripes.tryCreate(guard, NEW_SLOT, sum); // without room, a tally will do
        }
        if (node != NULL) {
            guard.addReference(node);
            next = Offsets.of(guard, node);
        }
        boolean replaced;
        try {
            replaced = value == ABSENT
                    ? !index.update(guard, Change.PUT_IF_ABSENT, key, next, 0)
                    : index.update(guard, Change.REPLACE_IF_EQUAL, key, next, value) && Results.value(guard) == value;
        } catch (MemoryBudgetException full) {
            discard(guard, next);
            throw full;
        }
        if (!replaced) {
            discard(guard, next);
            return false;
        }
        if (node != NULL) {
            stripedKeys.incrementAndGet();
        }
        retire(guard, value);
        return true;
    }

    /** Returns the sum of a value, after freezing its stripes if it has any. */
    private static long finalSum(Guard guard, long value) {
        return hasStripes(value) ? Stripes.freeze(guard.node(value)) : Tallies.sum(value);
    }

    /** Returns whether a key is present, leaving its sum in {@link Results}. */
    boolean sum(Guard guard, long key) {
        long value = index.pinValueOf(guard, OLD_SLOT, key);
        return value != ABSENT
                && Results.found(guard, hasStripes(value) ? Stripes.sum(guard.node(value)) : Tallies.sum(value));
    }

    /** Returns whether a key was present, leaving its final sum in {@link Results}. */
    boolean remove(Guard guard, long key) {
        if (!index.update(guard, Change.REMOVE, key, 0, 0)) {
            return false;
        }
        long value = Results.value(guard); // its node needs no pin, since only this thread may retire it
        long sum = finalSum(guard, value);
        retire(guard, value);
        return Results.found(guard, sum);
    }

    private void retire(Guard guard, long value) {
        if (hasStripes(value)) {
            stripedKeys.decrementAndGet();
            guard.retire(guard.node(value));
            guard.dropReference(guard.node(value));
        }
    }

    private static void discard(Guard guard, long value) {
        if (hasStripes(value)) {
            guard.discard(guard.node(value));
            guard.dropReference(guard.node(value));
        }
    }

    /** Lists the keys, with values that are not their sums. */
    @Override
    public void scan(Guard guard, Batch batch) {
        index.scan(guard, batch);
    }

    @Override
    public boolean isEmpty(Guard guard) {
        return index.isEmpty(guard);
    }

    @Override
    public long size(Guard guard) {
        return index.size(guard);
    }

    @Override
    public Map<String, Long> counters(Guard guard) {
        return Map.of("stripedKeys", stripedKeys.get());
    }

    @Override
    public void destroy(Guard guard) {
        index.destroy(guard, CounterMap::discard);
    }
}
