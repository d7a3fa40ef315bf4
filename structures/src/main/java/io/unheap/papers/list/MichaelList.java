package io.unheap.papers.list;

import static io.unheap.memory.Pointers.NULL;

import io.unheap.algorithm.Batch;
import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.SetCore;
import io.unheap.collections.Progress;
import io.unheap.memory.Words;
import io.unheap.parts.Chains;
import io.unheap.reclaim.Guard;

/**
 * Michael's lock-free sorted list (2002) as a set. {@link MichaelSearch} has the node and the steps.
 *
 * <p>Departures: an insertion allocates its node only after it has found the key absent. A lookup keeps no predecessor
 * until it meets a marked node, which it must help to unlink.
 */
public class MichaelList implements SetCore {
    public static final Declaration<SetCore> DECLARATION =
            Declaration.of(Progress.LOCK_FREE, MichaelSearch.SLOTS, (guard, options) -> new MichaelList(guard));

    final long head;

    MichaelList(Guard guard) {
        head = guard.allocateBlock(64);
    }

    @Override
    public final boolean add(Guard guard, long key) {
        long node = NULL;
        while (!MichaelSearch.find(guard, head, key)) {
            if (node == NULL) {
                node = guard.allocate(MichaelSearch.NEW_SLOT, MichaelSearch.NODE);
                Words.set(node + MichaelSearch.KEY, key);
            }
            if (MichaelSearch.tryInsert(guard, node)) {
                return true;
            }
        }
        if (node != NULL) {
            guard.discard(node);
        }
        return false;
    }

    @Override
    public final boolean remove(Guard guard, long key) {
        while (MichaelSearch.find(guard, head, key)) {
            if (MichaelSearch.tryDelete(guard, head, key)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public boolean contains(Guard guard, long key) {
        Lookup lookup = Lookup.untilMarked(guard, head, key);
        return lookup == Lookup.UNDECIDED ? MichaelSearch.find(guard, head, key) : lookup == Lookup.PRESENT;
    }

    @Override
    public final void scan(Guard guard, Batch batch) {
        MichaelSearch.scan(guard, head, batch);
    }

    @Override
    public final void destroy(Guard guard) {
        Chains.discardAll(guard, head);
        guard.freeBlock(head);
    }
}
