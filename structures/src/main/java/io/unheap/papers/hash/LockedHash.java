package io.unheap.papers.hash;

import static io.unheap.memory.Pointers.NULL;
import static io.unheap.papers.list.SortedChain.KEY;
import static io.unheap.papers.list.SortedChain.NEXT;

import io.unheap.algorithm.Batch;
import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.MapCore;
import io.unheap.algorithm.Results;
import io.unheap.collections.Options;
import io.unheap.collections.Progress;
import io.unheap.memory.Words;
import io.unheap.papers.list.SortedChain;
import io.unheap.parts.Lockers;
import io.unheap.parts.Lockers.Locker;
import io.unheap.reclaim.Guard;

/**
 * The baseline of Michael (2002): a chained table with a test-and-test-and-set lock for each bucket, which readers take
 * too. {@link LockPerBucketTable} has the layout.
 *
 * <p>Only a bucket's holder touches its nodes, so values change in place, no hop needs protection, and every scheme is
 * safe. An operation takes effect while it has the lock.
 *
 * <p>The paper's other baselines, with reader-writer locks or one global lock, are not offered.
 */
public final class LockedHash extends LockPerBucketTable {
    public static final Declaration<MapCore> DECLARATION = Declaration.<MapCore>of(
                    Progress.BLOCKING, SortedChain.SLOTS, LockedHash::new)
            .withFixedSize();

    private LockedHash(Guard guard, Options options) {
        super(guard, options);
    }

    @Override
    public boolean get(Guard guard, long key) {
        long bucket = bucketOf(key);
        Locker locker = lockers.of(guard);
        try {
            locker.lock(bucket + LOCK);
            long curr = SortedChain.target(guard, SortedChain.find(guard, bucket, key));
            boolean found = SortedChain.hasKey(curr, key) && Results.found(guard, Words.get(curr + VALUE));
            Lockers.unlock(bucket + LOCK);
            return found;
        } catch (RuntimeException | Error failure) {
            locker.voided = locker.ticket++;
            throw failure;
        }
    }

    @Override
    void insert(Guard guard, long predLink, long node, long succ) {
        SortedChain.link(guard, predLink, node, succ);
    }

    @Override
    void delete(Guard guard, long predLink, long node) {
        SortedChain.unlink(guard, predLink, node);
    }

    @Override
    boolean assign(Guard guard, long predLink, long node, long value) {
        Words.set(node + VALUE, value);
        return false;
    }

    @Override
    void copy(Guard guard, long bucket, Batch batch) {
        Locker locker = lockers.of(guard);
        try {
            locker.lock(bucket + LOCK);
            for (long link = bucket, node; (node = SortedChain.target(guard, link)) != NULL; link = node + NEXT) {
                batch.add(Words.get(node + KEY), Words.get(node + VALUE));
            }
            Lockers.unlock(bucket + LOCK);
        } catch (RuntimeException | Error failure) {
            locker.voided = locker.ticket++;
            throw failure;
        }
    }
}
