package io.unheap.papers.list;

import io.unheap.algorithm.Batch;
import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.SetCore;
import io.unheap.collections.Progress;
import io.unheap.memory.Pointers;
import io.unheap.papers.list.LocklessSearch.Mark;
import io.unheap.reclaim.Guard;

/**
 * The concurrently readable list of read-copy update (Hart, 2005; Hart, McKenney, Demke Brown and Walpole, 2007): writers
 * take the list's lock, and readers take none.
 *
 * <pre>
 * node:  0 header   8 next (link; marked just before the node is unlinked)   16 key
 * </pre>
 *
 * Marks only serve the schemes that make a reader confirm its hops. Departure: the printed hazard-pointer search restarts
 * at a marked link, and so spins behind a stalled remover. {@link LocklessSearch} crosses it, and waits for nobody.
 */
public final class ReadCopyList extends CoarseList {
    public static final Declaration<SetCore> DECLARATION = Declaration.<SetCore>of(
                    Progress.BLOCKING, SortedChain.SLOTS, (guard, options) -> new ReadCopyList(guard))
            .withWaitFreeReads();

    private ReadCopyList(Guard guard) {
        super(guard);
    }

    @Override
    void insert(Guard guard, long predLink, long curr, long key) {
        super.insert(guard, predLink, curr, key);
        SortedChain.publish();
    }

    @Override
    void delete(Guard guard, long predLink, long curr) {
        SortedChain.mark(guard, curr);
        super.delete(guard, predLink, curr);
        SortedChain.publish();
    }

    @Override
    void repair(Guard guard) {
        for (long link = head; ; ) {
            finishRemoval(guard, link);
            long node = SortedChain.target(guard, link);
            if (node == Pointers.NULL) {
                return;
            }
            link = node + SortedChain.NEXT;
        }
    }

    @Override
    public boolean contains(Guard guard, long key) {
        return LocklessSearch.contains(guard, head, key, Mark.WARNS);
    }

    @Override
    public void scan(Guard guard, Batch batch) {
        LocklessSearch.scan(guard, head, batch, Mark.WARNS);
    }
}
