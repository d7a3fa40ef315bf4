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
import io.unheap.papers.list.LocklessSearch;
import io.unheap.papers.list.SortedChain;
import io.unheap.reclaim.Guard;

/**
 * The concurrently readable hash table of read-copy update (Hart, 2005; Hart, McKenney, Demke Brown and Walpole, 2007):
 * each bucket is a read-copy list. {@link LockPerBucketTable} has the layout.
 *
 * <p>A linked node's key and value never change. An update links a copy in the node's place with one store, so a reader
 * finds the old entry or the new one and never neither. A node is marked just before it is unlinked or replaced, for the
 * schemes that make a {@link LocklessSearch} confirm its hops; its entry stands until then.
 */
public final class ReadCopyHash extends LockPerBucketTable {
    /** Holds a node that is being replaced, while the chain's own slot holds the copy. */
    private static final int ORIGINAL_SLOT = SortedChain.SLOTS;

    public static final Declaration<MapCore> DECLARATION = Declaration.<MapCore>of(
                    Progress.BLOCKING, ORIGINAL_SLOT + 1, ReadCopyHash::new)
            .withWaitFreeReads()
            .withFixedSize();

    private ReadCopyHash(Guard guard, Options options) {
        super(guard, options);
    }

    @Override
    public boolean get(Guard guard, long key) {
        long bucket = bucketOf(key);
        while (true) {
            long curr = LocklessSearch.seek(guard, bucket, key);
            if (curr == NULL || LocklessSearch.key(guard) != key) {
                return false;
            }
            long value = Words.get(curr + VALUE);
            if (LocklessSearch.confirm(guard)) {
                return Results.found(guard, value);
            }
        }
    }

    @Override
    void insert(Guard guard, long predLink, long node, long succ) {
        SortedChain.link(guard, predLink, node, succ); // linearization point
        SortedChain.publish();
    }

    @Override
    void delete(Guard guard, long predLink, long node) {
        SortedChain.mark(guard, node);
        SortedChain.unlink(guard, predLink, node); // linearization point
        SortedChain.publish();
    }

    @Override
    boolean assign(Guard guard, long predLink, long node, long value) {
        long copy = SortedChain.newNode(guard, Words.get(node + KEY), value);
        guard.hold(ORIGINAL_SLOT, node);
        SortedChain.mark(guard, node);
        insert(guard, predLink, copy, SortedChain.target(guard, node + NEXT));
        return true;
    }

    /** A marked link must never change, so a node that was marked and left in place gives way to a copy. */
    @Override
    void repair(Guard guard, long bucket) {
        for (long link = bucket, node; (node = SortedChain.target(guard, link)) != NULL; ) {
            if (SortedChain.isMarked(guard, node)) {
                assign(guard, link, node, Words.get(node + VALUE));
                guard.retire(node);
            } else {
                link = node + NEXT;
            }
        }
    }

    @Override
    void copy(Guard guard, long bucket, Batch batch) {
        long from = Long.MIN_VALUE;
        long curr = LocklessSearch.seek(guard, bucket, from);
        for (; curr != NULL; curr = LocklessSearch.seekOnwards(guard, bucket, from)) {
            long key = LocklessSearch.key(guard);
            long value = Words.get(curr + VALUE);
            if (LocklessSearch.confirm(guard)) {
                batch.add(key, value);
                if (key == Long.MAX_VALUE) {
                    return;
                }
                from = key + 1;
            }
        }
    }
}
