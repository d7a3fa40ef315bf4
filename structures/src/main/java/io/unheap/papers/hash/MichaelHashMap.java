package io.unheap.papers.hash;

import io.unheap.algorithm.Batch;
import io.unheap.algorithm.Change;
import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.MapCore;
import io.unheap.collections.Progress;
import io.unheap.papers.list.MichaelSearch;
import io.unheap.parts.Chains;
import io.unheap.parts.Hashing;
import io.unheap.reclaim.Guard;

/**
 * Michael's lock-free hash table (2002): a fixed array of links, each the head of a sorted list.
 *
 * <p>There is a bucket for each entry of the size hint. The table is never full: past the hint, its chains lengthen.
 *
 * <p>Departure: the paper's table is a set. {@link MapChain} adds values and their replacement.
 */
public final class MichaelHashMap implements MapCore {
    public static final Declaration<MapCore> DECLARATION = Declaration.<MapCore>of(
                    Progress.LOCK_FREE,
                    MichaelSearch.SLOTS,
                    (guard, options) -> new MichaelHashMap(guard, TableSizes.capacity(options)))
            .withFixedSize();

    private final long seed;
    private final long buckets;
    private final int shift;
    private final long heads;

    private MichaelHashMap(Guard guard, long capacity) {
        this.seed = guard.nextRandom();
        this.buckets = TableSizes.powerOfTwo(capacity);
        this.shift = TableSizes.shift(buckets);
        this.heads = TableSizes.allocate(guard, buckets * Long.BYTES);
    }

    private long headAt(long bucket) {
        return heads + bucket * Long.BYTES;
    }

    private long headOf(long key) {
        return headAt(Hashing.hash(key, seed) >>> shift);
    }

    @Override
    public boolean get(Guard guard, long key) {
        return MapChain.get(guard, headOf(key), key);
    }

    @Override
    public boolean update(Guard guard, Change change, long key, long operand, long expected) {
        return MapChain.update(guard, headOf(key), change, key, operand, expected);
    }

    /** The position counts buckets. */
    @Override
    public void scan(Guard guard, Batch batch) {
        do {
            long bucket = batch.position() - Long.MIN_VALUE;
            MapChain.addAll(guard, headAt(bucket), batch);
            batch.resumeAfter(bucket == buckets - 1 ? Long.MAX_VALUE : batch.position());
        } while (batch.room() > 0);
    }

    @Override
    public void destroy(Guard guard) {
        for (long bucket = 0; bucket < buckets; bucket++) {
            Chains.discardAll(guard, headAt(bucket));
        }
        guard.freeBlock(heads);
    }
}
