package io.unheap.papers.hash;

import static io.unheap.papers.list.WaitFreeEnlist.ROOT_BYTES;

import io.unheap.algorithm.Batch;
import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.SetCore;
import io.unheap.collections.Option;
import io.unheap.collections.Options;
import io.unheap.papers.list.UnorderedReads;
import io.unheap.papers.list.UnorderedSet;
import io.unheap.papers.list.WaitFreeEnlist;
import io.unheap.parts.Hashing;
import io.unheap.reclaim.Guard;
import java.util.Map;

/**
 * The wait-free hash set that Zhang and others (2013, sections 1 and 6) propose: a fixed array of their wait-free
 * lists. As they suggest, each bucket has its own announcements, so updates of different buckets share no word.
 *
 * <p>A bucket is a root of {@link WaitFreeEnlist}, and there is one for every two keys of the size hint. Keys beyond the
 * hint lengthen the lists. A bucket that has been used keeps its head node, valid or not.
 */
public final class WaitFreeHash extends UnorderedSet {
    public static final Declaration<SetCore> DECLARATION =
            WaitFreeEnlist.<SetCore>declare(WaitFreeHash::new).withFixedSize();

    private static final long DEFAULT_HINT = 1024;
    private static final long KEYS_PER_BUCKET = 2;
    /** More than any engine has room for, and few enough that their size cannot overflow. */
    private static final long MAX_BUCKETS = 1L << 40;

    private final long buckets;
    private final long table;
    private final long seed;

    private WaitFreeHash(Guard guard, Options options) {
        super(WaitFreeEnlist.NODE);
        long hint = options.getOrDefault(Option.SIZE_HINT, DEFAULT_HINT);
        buckets = Math.clamp(Math.ceilDiv(hint, KEYS_PER_BUCKET), 1, MAX_BUCKETS);
        table = TableSizes.allocate(guard, buckets * ROOT_BYTES);
        seed = guard.nextRandom();
    }

    private long root(long bucket) {
        return table + bucket * ROOT_BYTES;
    }

    @Override
    protected long headOf(long key) {
        return root(Math.unsignedMultiplyHigh(Hashing.hash(key, seed), buckets));
    }

    @Override
    protected void enlist(Guard guard, long head, long node, int state) {
        WaitFreeEnlist.enlist(guard, head, node, state);
    }

    @Override
    public void scan(Guard guard, Batch batch) {
        long bucket = batch.position() - Long.MIN_VALUE;
        do {
            UnorderedReads.collect(guard, root(bucket), batch);
            batch.resumeAfter(Long.MIN_VALUE + bucket);
        } while (++bucket < buckets && batch.room() > 0);
        if (bucket == buckets) {
            batch.finish();
        }
    }

    @Override
    public Map<String, Long> counters(Guard guard) {
        return WaitFreeEnlist.counters(guard, table, buckets);
    }

    @Override
    public void destroy(Guard guard) {
        for (long bucket = 0; bucket < buckets; bucket++) {
            WaitFreeEnlist.discardAll(guard, root(bucket));
        }
        guard.freeBlock(table);
    }
}
