package io.unheap.papers.list;

import io.unheap.parts.Lockers.Locker;
import io.unheap.reclaim.Guard;

/** A list that searches with no lock, locks the two nodes that it has found, and then checks that they are still a window. */
abstract class ValidatingList extends LockingList {
    ValidatingList(Guard guard) {
        super(guard);
    }

    /** Returns whether the locked predecessor is still in the list and points to {@code curr}. */
    abstract boolean validate(Guard guard, long predLink, long curr, long key);

    @Override
    final long lockWindow(Guard guard, Locker locker, long key) {
        while (true) {
            long curr = LocklessSearch.seek(guard, head, key);
            long predLink = LocklessSearch.predLink(guard);
            lockNodes(guard, locker, predLink, curr);
            if (validate(guard, predLink, curr, key)) {
                return predLink;
            }
            unlockNodes(predLink, curr);
        }
    }

    @Override
    final void unlockWindow(long predLink, long curr) {
        unlockNodes(predLink, curr);
    }
}
