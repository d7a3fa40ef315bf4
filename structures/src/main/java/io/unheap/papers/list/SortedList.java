package io.unheap.papers.list;

import io.unheap.algorithm.SetCore;
import io.unheap.memory.Pointers;
import io.unheap.parts.Chains;
import io.unheap.parts.Lockers;
import io.unheap.parts.Lockers.Locker;
import io.unheap.reclaim.Guard;

/**
 * A set that is one {@link SortedChain}.
 *
 * <pre>
 * root:  0 head (link)   16 the head's lock   64 the whole list's lock
 * </pre>
 *
 * The head's lock lies as far from its link as a node's does, so the head serves as any other predecessor.
 */
abstract class SortedList implements SetCore {
    private static final long LIST_LOCK = 64;
    private static final long ROOT_BYTES = 128;

    final long head;
    final Lockers lockers = new Lockers();

    SortedList(Guard guard) {
        head = guard.allocateBlock(ROOT_BYTES);
    }

    /** Returns the lock of the node, or the head, that a link belongs to. */
    static long lockOf(long link) {
        return link + (SortedChain.PAYLOAD - SortedChain.NEXT);
    }

    /** Locks the node, or the head, that a link belongs to. */
    static void lockLink(Guard guard, Locker locker, long link) {
        if (locker.lock(lockOf(link))) {
            finishRemoval(guard, link);
        }
    }

    /**
     * Unlinks the node behind a locked link if it is marked, which means that its remover threw. The mark cannot be taken back,
     * because readers count on a marked link never changing. The node is left unretired.
     */
    static void finishRemoval(Guard guard, long link) {
        long pointer = guard.peek(link);
        if (!Pointers.isMarked(pointer) && SortedChain.isMarked(guard, guard.node(pointer))) {
            SortedChain.unlink(guard, link, guard.node(pointer));
            SortedChain.publish();
        }
    }

    final long listLock() {
        return head + LIST_LOCK;
    }

    @Override
    public final void destroy(Guard guard) {
        Chains.discardAll(guard, head);
        guard.freeBlock(head);
    }
}
