package io.unheap.papers.list;

import static io.unheap.memory.Pointers.NULL;
import static io.unheap.papers.list.SortedChain.KEY;
import static io.unheap.papers.list.SortedChain.NEXT;

import io.unheap.algorithm.Batch;
import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.SetCore;
import io.unheap.collections.Progress;
import io.unheap.memory.WordLock;
import io.unheap.memory.Words;
import io.unheap.reclaim.Guard;

/**
 * A sorted list behind one lock (Rangrej, "Five Ways to Build a Concurrent Linked List", section III).
 *
 * <pre>
 * node:  0 header   8 next (link)   16 key
 * </pre>
 *
 * Only the lock's holder touches a node, so no hop needs protection and every scheme is safe.
 *
 * <p>Departure: a new node's link is set before the node is published. The listing has the two the other way round.
 */
public class CoarseList extends LockingList {
    public static final Declaration<SetCore> DECLARATION =
            Declaration.of(Progress.BLOCKING, SortedChain.SLOTS, (guard, options) -> new CoarseList(guard));

    CoarseList(Guard guard) {
        super(guard);
    }

    @Override
    final long lockWindow(Guard guard, long key) {
        WordLock.lock(listLock());
        return SortedChain.find(guard, head, key);
    }

    @Override
    final void unlockWindow(long predLink, long curr) {
        WordLock.unlock(listLock());
    }

    @Override
    public void scan(Guard guard, Batch batch) {
        long curr = SortedChain.target(guard, lockWindow(guard, batch.position()));
        while (curr != NULL && batch.offer(Words.get(curr + KEY), 0)) {
            curr = SortedChain.target(guard, curr + NEXT);
        }
        WordLock.unlock(listLock());
        if (curr == NULL) {
            batch.finish();
        }
    }
}
