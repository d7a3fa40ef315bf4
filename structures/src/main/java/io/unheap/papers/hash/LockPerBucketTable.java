package io.unheap.papers.hash;

import static io.unheap.papers.list.SortedChain.PAYLOAD;

import io.unheap.algorithm.Batch;
import io.unheap.algorithm.Change;
import io.unheap.algorithm.MapCore;
import io.unheap.algorithm.Results;
import io.unheap.collections.Option;
import io.unheap.collections.Options;
import io.unheap.memory.Words;
import io.unheap.papers.list.SortedChain;
import io.unheap.parts.Chains;
import io.unheap.parts.Hashing;
import io.unheap.parts.Lockers;
import io.unheap.parts.Lockers.Locker;
import io.unheap.reclaim.Guard;

/**
 * A fixed array of {@link SortedChain}s whose writers lock their bucket. Chains grow without limit, so it is never full.
 *
 * <pre>
 * bucket:  0 head (link)   8 lock
 * node:    0 header   8 next (link)   16 key   24 value
 * </pre>
 */
abstract class LockPerBucketTable implements MapCore {
    static final long LOCK = 8;
    static final long VALUE = PAYLOAD;

    private static final long BUCKET_BYTES = 16;
    private static final long DEFAULT_BUCKETS = 1024;
    /** Beyond any budget, and low enough that the table's size cannot overflow. */
    private static final long MAX_BUCKETS = 1L << 40;

    final Lockers lockers = new Lockers();

    private final long seed;
    private final int shift;
    private final long buckets;
    private final long table;

    /** Builds a table with a bucket for each entry of the size hint, rounded up to a power of two. */
    LockPerBucketTable(Guard guard, Options options) {
        long wanted = Math.clamp(options.getOrDefault(Option.SIZE_HINT, DEFAULT_BUCKETS), 2, MAX_BUCKETS);
        seed = guard.nextRandom();
        shift = Long.numberOfLeadingZeros(wanted - 1);
        buckets = 1L << (Long.SIZE - shift);
        table = TableSizes.allocate(guard, buckets * BUCKET_BYTES);
    }

    /** Links a new entry into a locked bucket. */
    abstract void insert(Guard guard, long predLink, long node, long succ);

    /** Unlinks an entry from a locked bucket. */
    abstract void delete(Guard guard, long predLink, long node);

    /** Gives an entry of a locked bucket a new value, and returns whether that unlinked its node. */
    abstract boolean assign(Guard guard, long predLink, long node, long value);

    /** Puts a locked bucket in order, after an operation has thrown while it had the lock. */
    void repair(Guard guard, long bucket) {}

    /** Adds all of a bucket's entries to the batch. */
    abstract void copy(Guard guard, long bucket, Batch batch);

    final long bucketOf(long key) {
        return table + (Hashing.hash(key, seed) >>> shift) * BUCKET_BYTES;
    }

    @Override
    public final boolean update(Guard guard, Change change, long key, long operand, long expected) {
        long bucket = bucketOf(key);
        long curr;
        long value;
        boolean unlinked = false;
        Locker locker = lockers.of(guard);
        try {
            if (locker.lock(bucket + LOCK)) {
                repair(guard, bucket);
            }
            long predLink = SortedChain.find(guard, bucket, key);
            curr = SortedChain.target(guard, predLink);
            if (!SortedChain.hasKey(curr, key)) {
                if (change.inserts()) {
                    insert(guard, predLink, SortedChain.newNode(guard, key, operand), curr);
                }
                Lockers.unlock(bucket + LOCK);
                return false;
            }
            value = Words.get(curr + VALUE);
            if (change.appliesTo(value, expected)) {
                if (change.removes()) {
                    SortedChain.hold(guard, curr);
                    delete(guard, predLink, curr);
                    unlinked = true;
                } else {
                    unlinked = assign(guard, predLink, curr, change.newValue(value, operand));
                }
            }
            Lockers.unlock(bucket + LOCK);
        } catch (RuntimeException | Error failure) {
            locker.voided = locker.ticket++;
            throw failure;
        }
        if (unlinked) {
            guard.retire(curr);
        }
        return Results.found(guard, value);
    }

    /** The position counts buckets, and a batch takes each bucket whole. */
    @Override
    public final void scan(Guard guard, Batch batch) {
        do {
            long index = batch.position() - Long.MIN_VALUE;
            copy(guard, table + index * BUCKET_BYTES, batch);
            batch.resumeAfter(batch.position());
            if (index == buckets - 1) {
                batch.finish();
            }
        } while (batch.room() > 0);
    }

    @Override
    public final void destroy(Guard guard) {
        for (long index = 0; index < buckets; index++) {
            Chains.discardAll(guard, table + index * BUCKET_BYTES);
        }
        guard.freeBlock(table);
    }
}
