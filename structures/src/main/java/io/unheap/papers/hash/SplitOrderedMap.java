package io.unheap.papers.hash;

import static io.unheap.memory.Pointers.NULL;
import static io.unheap.papers.list.MichaelSearch.KEY;
import static io.unheap.papers.list.MichaelSearch.NEXT;

import io.unheap.algorithm.Batch;
import io.unheap.algorithm.Change;
import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.MapCore;
import io.unheap.algorithm.Results;
import io.unheap.collections.Progress;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.memory.Pointers;
import io.unheap.memory.Words;
import io.unheap.papers.list.MichaelSearch;
import io.unheap.parts.Chains;
import io.unheap.parts.Hashing;
import io.unheap.parts.StripedCount;
import io.unheap.reclaim.Guard;
import java.util.Map;

/**
 * Shalev and Shavit's split-ordered list (2006): all entries lie in one of Michael's lists, and a bucket is a dummy node
 * at which a search can join it. Doubling the table moves nothing; a new bucket's dummy is linked on first use.
 *
 * <pre>
 * entry:  0 header   8 next   16 order (the key's hash)   24 value
 * dummy:  0 header   8 next   16 order (the bucket's number, reversed)   24 state (link)
 * </pre>
 *
 * Dummies are never marked or unlinked, and the table never shrinks. Departures:
 *
 * <ul>
 *   <li>The list is sorted by hash and a bucket's number is the hash reversed, not the other way round, because the
 *       hash's high bits are its best. The hash is one to one, so the key is not stored.
 *   <li>The paper spends a key bit on telling entries from dummies. Here the one hash in 2<sup>32</sup> that could be a
 *       dummy's order goes to a side list.
 *   <li>A dummy lies in the directory, where the paper has a pointer to it. That saves each operation a cache miss, and
 *       lookups allocate nothing. One thread claims the dummy and links it; meanwhile the others start from the parent
 *       bucket, so none waits. The claim is a link from the dummy to itself, which keeps a counting scheme from ever
 *       freeing it.
 *   <li>A lookup knows the address of the next bucket's dummy, and stops there without reading it.
 * </ul>
 */
public final class SplitOrderedMap implements MapCore {
    public static final Declaration<MapCore> DECLARATION = Declaration.of(
            Progress.LOCK_FREE,
            MichaelSearch.SLOTS,
            (guard, options) -> new SplitOrderedMap(guard, TableSizes.expected(options), guard.nextRandom()));

    private static final long STATE = MichaelSearch.PAYLOAD;
    private static final long UNCLAIMED = 0;
    private static final int LINKED = Pointers.MARK;

    private static final long COUNT = 64;
    private static final int MAX_SAMPLING_PERIOD = 64;

    private final long seed;
    private final SplitDirectory directory;
    private final long sideList;
    private final long count;

    SplitOrderedMap(Guard guard, long expected, long seed) {
        this.seed = seed;
        this.directory = new SplitDirectory(guard, expected + Math.ceilDiv(expected, 3));
        try {
            this.sideList = guard.allocateBlock(COUNT + StripedCount.BYTES);
        } catch (MemoryBudgetException full) {
            directory.free(guard);
            throw full;
        }
        this.count = sideList + COUNT;
        long first = directory.cell(0);
        guard.store(first + STATE, first, LINKED);
    }

    @Override
    public boolean get(Guard guard, long key) {
        long order = Hashing.hash(key, seed);
        if (isDummyOrder(order)) {
            return MapChain.get(guard, sideList, order);
        }
        long buckets = directory.buckets();
        // After the last bucket this wraps to bucket 0, whose dummy no search meets.
        long nextDummy = directory.cell(bucketOf(order + (1L << TableSizes.shift(buckets)), buckets));
        return MapChain.lookUp(guard, dummyOf(guard, bucketOf(order, buckets)) + NEXT, order, nextDummy);
    }

    @Override
    public boolean update(Guard guard, Change change, long key, long operand, long expected) {
        long order = Hashing.hash(key, seed);
        boolean present = MapChain.update(guard, headOf(guard, order), change, order, operand, expected);
        if (!present && change.inserts()) {
            StripedCount.add(guard, count, 1);
            growIfCrowded(guard);
        } else if (present && change.removes() && change.appliesTo(Results.value(guard), expected)) {
            StripedCount.add(guard, count, -1);
        }
        return present;
    }

    /** Keeps the load under 3/4. Summing the count reads other threads' lines, so a large table does it seldom. */
    private void growIfCrowded(Guard guard) {
        long buckets = directory.buckets();
        long period = Math.clamp(buckets / 8, 1, MAX_SAMPLING_PERIOD);
        if ((guard.nextRandom() & (period - 1)) == 0 && StripedCount.sum(count) > buckets - buckets / 4) {
            directory.tryDouble(guard, buckets);
        }
    }

    private static boolean isDummyOrder(long order) {
        return order << SplitDirectory.BUCKET_BITS == 0;
    }

    private long headOf(Guard guard, long order) {
        return isDummyOrder(order) ? sideList : dummyBefore(guard, order) + NEXT;
    }

    /** The sign is flipped because the list compares signed numbers. */
    private static long bucketOf(long order, long buckets) {
        return Long.reverse(order ^ Long.MIN_VALUE) & (buckets - 1);
    }

    private long dummyBefore(Guard guard, long order) {
        return dummyOf(guard, bucketOf(order, directory.buckets()));
    }

    /** Returns a bucket's dummy, or an ancestor's while another thread is linking that. */
    private long dummyOf(Guard guard, long bucket) {
        long dummy = directory.cell(bucket);
        return isLinked(guard, dummy) ? dummy : initialise(guard, bucket);
    }

    private static boolean isLinked(Guard guard, long dummy) {
        return Pointers.marks(guard.peek(dummy + STATE)) == LINKED;
    }

    /** Links a bucket's ancestors, eldest first, and then the bucket. Returns the last of them that is linked. */
    private long initialise(Guard guard, long bucket) {
        long parent = directory.cell(0);
        long ancestor = 0;
        while (ancestor != bucket) {
            ancestor |= Long.lowestOneBit(bucket ^ ancestor);
            long dummy = directory.cell(ancestor);
            if (isLinked(guard, dummy) || tryLink(guard, parent, dummy, Long.reverse(ancestor) ^ Long.MIN_VALUE)) {
                parent = dummy;
            }
        }
        return parent;
    }

    private static boolean tryLink(Guard guard, long parent, long dummy, long order) {
        if (!guard.swing(dummy + STATE, UNCLAIMED, dummy)) {
            return false;
        }
        Words.set(dummy + KEY, order);
        do {
            MichaelSearch.find(guard, parent + NEXT, order);
        } while (!MichaelSearch.tryInsert(guard, dummy));
        guard.store(dummy + STATE, dummy, LINKED);
        return true;
    }

    /** The position is an order. The first is bucket 0's own, and stands for the side list. */
    @Override
    public void scan(Guard guard, Batch batch) {
        int start = batch.count();
        boolean side = batch.position() == Long.MIN_VALUE;
        if (side) {
            MapChain.addAll(guard, sideList, batch);
            batch.resumeAfter(Long.MIN_VALUE);
        } else {
            MichaelSearch.scan(guard, dummyBefore(guard, batch.position()) + NEXT, batch);
        }
        int end = batch.count();
        batch.truncate(start);
        for (int i = start; i < end; i++) { // rewrites the batch in place: orders to keys, without the dummies
            if (side || !isDummyOrder(batch.key(i))) {
                batch.add(Hashing.unhash(batch.key(i), seed), batch.value(i));
            }
        }
    }

    @Override
    public long size(Guard guard) {
        return StripedCount.sum(count);
    }

    @Override
    public Map<String, Long> counters(Guard guard) {
        return Map.of("buckets", directory.buckets());
    }

    @Override
    public void destroy(Guard guard) {
        long head = directory.cell(0) + NEXT;
        for (long node; (node = guard.node(guard.protect(0, head))) != NULL; ) {
            guard.store(head, guard.node(guard.peek(node + NEXT)));
            if (isDummyOrder(Words.get(node + KEY))) {
                guard.store(node + NEXT, NULL);
            } else {
                guard.discard(node);
            }
        }
        Chains.discardAll(guard, sideList);
        guard.freeBlock(sideList);
        directory.free(guard);
    }
}
