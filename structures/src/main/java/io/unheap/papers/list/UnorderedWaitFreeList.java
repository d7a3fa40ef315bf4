package io.unheap.papers.list;

import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.SetCore;
import io.unheap.reclaim.Guard;
import java.util.Map;

/**
 * The wait-free unordered list of Zhang and others (2013, section 4.1): an {@link UnorderedSet} in which every update
 * is announced, through {@link WaitFreeEnlist}.
 */
public class UnorderedWaitFreeList extends UnorderedList {
    public static final Declaration<SetCore> DECLARATION =
            WaitFreeEnlist.declare((guard, options) -> new UnorderedWaitFreeList(guard));

    UnorderedWaitFreeList(Guard guard) {
        super(guard, WaitFreeEnlist.NODE);
    }

    @Override
    protected void enlist(Guard guard, long head, long node, int state) {
        WaitFreeEnlist.enlist(guard, head, node, state);
    }

    @Override
    public final Map<String, Long> counters(Guard guard) {
        return WaitFreeEnlist.counters(guard, root, 1);
    }

    @Override
    public final void destroy(Guard guard) {
        WaitFreeEnlist.discardAll(guard, root);
        guard.freeBlock(root);
    }
}
