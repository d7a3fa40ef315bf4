package io.unheap.papers.list;

import static io.unheap.papers.list.SortedChain.NEXT;

import io.unheap.algorithm.Batch;
import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.Need;
import io.unheap.algorithm.SetCore;
import io.unheap.collections.Progress;
import io.unheap.papers.list.LocklessSearch.Mark;
import io.unheap.reclaim.Guard;

/**
 * The optimistic list (Rangrej, "Five Ways to Build a Concurrent Linked List", section V). Every operation, {@code
 * contains} too, searches without locks, locks two nodes, and walks from the head again to see that they are still linked.
 *
 * <pre>
 * node:  0 header   8 next (link; marked just before the node is unlinked)   16 key   24 lock
 * </pre>
 *
 * Departure: the paper has no marks. Here they tell a {@link LocklessSearch} which links prove nothing, which is what
 * makes hazard pointers and intervals safe.
 */
public final class OptimisticList extends ValidatingList {
    // The second walk reuses the search's slots, and the locked nodes may have been retired already.
    private static final int PRED_SLOT = SortedChain.SLOTS;
    private static final int CURR_SLOT = PRED_SLOT + 1;

    public static final Declaration<SetCore> DECLARATION = Declaration.<SetCore>of(
                    Progress.BLOCKING, CURR_SLOT + 1, (guard, options) -> new OptimisticList(guard))
            .needs(Need.STABLE_NODES, "it locks nodes before it knows that they are still linked");

    private OptimisticList(Guard guard) {
        super(guard);
    }

    @Override
    boolean validate(Guard guard, long predLink, long curr, long key) {
        if (predLink != head) {
            guard.hold(PRED_SLOT, predLink - NEXT);
        }
        guard.hold(CURR_SLOT, curr);
        LocklessSearch.seek(guard, head, key);
        return LocklessSearch.predLink(guard) == predLink && SortedChain.target(guard, predLink) == curr;
    }

    @Override
    void delete(Guard guard, long predLink, long curr) {
        SortedChain.mark(guard, curr);
        super.delete(guard, predLink, curr);
    }

    @Override
    public void scan(Guard guard, Batch batch) {
        LocklessSearch.scan(guard, head, batch, Mark.WARNS);
    }
}
