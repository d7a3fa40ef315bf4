package io.unheap.papers.list;

import static io.unheap.memory.Pointers.NULL;
import static io.unheap.papers.list.SortedChain.KEY;
import static io.unheap.papers.list.SortedChain.NEXT;

import io.unheap.algorithm.Batch;
import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.SetCore;
import io.unheap.collections.Progress;
import io.unheap.memory.Words;
import io.unheap.parts.Lockers;
import io.unheap.parts.Lockers.Locker;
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
    final long lockWindow(Guard guard, Locker locker, long key) {
        if (locker.lock(listLock())) {
            repair(guard);
        }
        return SortedChain.find(guard, head, key);
    }

    /** Puts the locked list in order, after an operation has thrown while it had the lock. */
    void repair(Guard guard) {}

    @Override
    final void unlockWindow(long predLink, long curr) {
        Lockers.unlock(listLock());
    }

    @Override
    public void scan(Guard guard, Batch batch) {
        Locker locker = lockers.of(guard);
        try {
            long curr = SortedChain.target(guard, lockWindow(guard, locker, batch.position()));
            while (curr != NULL && batch.offer(Words.get(curr + KEY), 0)) {
                curr = SortedChain.target(guard, curr + NEXT);
            }
            Lockers.unlock(listLock());
            if (curr == NULL) {
                batch.finish();
            }
        } catch (RuntimeException | Error failure) {
            locker.voided = locker.ticket++;
            throw failure;
        }
    }
}
