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
 * A sorted list with lock coupling (Rangrej, "Five Ways to Build a Concurrent Linked List", section IV).
 *
 * <pre>
 * node:  0 header   8 next (link)   16 key   24 lock
 * </pre>
 *
 * A thread touches a node only while it has locked that node or its predecessor, and a remover has locked both. So
 * nobody is on a node, or waiting for it, when it is unlinked: no hop needs protection, and even tags are safe.
 */
public final class HandOverHandList extends LockingList {
    public static final Declaration<SetCore> DECLARATION =
            Declaration.of(Progress.BLOCKING, SortedChain.SLOTS, (guard, options) -> new HandOverHandList(guard));

    private HandOverHandList(Guard guard) {
        super(guard);
    }

    @Override
    long lockWindow(Guard guard, Locker locker, long key) {
        long predLink = head;
        locker.lock(lockOf(predLink));
        for (long curr; (curr = lockTarget(guard, locker, predLink)) != NULL && Words.get(curr + KEY) < key; ) {
            Lockers.unlock(lockOf(predLink));
            predLink = curr + NEXT;
        }
        return predLink;
    }

    private static long lockTarget(Guard guard, Locker locker, long lockedLink) {
        long node = SortedChain.target(guard, lockedLink);
        if (node != NULL) {
            locker.lock(lockOf(node + NEXT));
        }
        return node;
    }

    @Override
    void unlockWindow(long predLink, long curr) {
        unlockNodes(predLink, curr);
    }

    @Override
    public void scan(Guard guard, Batch batch) {
        Locker locker = lockers.of(guard);
        try {
            long predLink = lockWindow(guard, locker, batch.position());
            long curr = SortedChain.target(guard, predLink);
            while (curr != NULL && batch.offer(Words.get(curr + KEY), 0)) {
                Lockers.unlock(lockOf(predLink));
                predLink = curr + NEXT;
                curr = lockTarget(guard, locker, predLink);
            }
            unlockNodes(predLink, curr);
            if (curr == NULL) {
                batch.finish();
            }
        } catch (RuntimeException | Error failure) {
            locker.voided = locker.ticket++;
            throw failure;
        }
    }
}
