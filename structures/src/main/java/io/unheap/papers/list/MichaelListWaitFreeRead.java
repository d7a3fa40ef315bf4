package io.unheap.papers.list;

import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.SetCore;
import io.unheap.collections.Progress;
import io.unheap.papers.list.LocklessSearch.Mark;
import io.unheap.reclaim.Guard;

/**
 * Michael's list with the {@code contains} of the lazy list, which writes nothing and helps nobody (Heller and others,
 * 2005; Hart, 2005). The node and the updates are {@link MichaelList}'s.
 *
 * <p>Hart's search reports a marked node as present; this one follows Heller and others, and does not. Under hazard
 * pointers, intervals and tags it confirms each hop, as {@link LocklessSearch} explains, and is only lock-free.
 *
 * <p>Iteration and {@code size} use Michael's own search, which helps.
 */
public final class MichaelListWaitFreeRead extends MichaelList {
    public static final Declaration<SetCore> DECLARATION = Declaration.<SetCore>of(
                    Progress.LOCK_FREE,
                    Math.max(MichaelSearch.SLOTS, LocklessSearch.SLOTS),
                    (guard, options) -> new MichaelListWaitFreeRead(guard))
            .withWaitFreeReads();

    private MichaelListWaitFreeRead(Guard guard) {
        super(guard);
    }

    @Override
    public boolean contains(Guard guard, long key) {
        return LocklessSearch.contains(guard, head, key, Mark.DELETES);
    }
}
