package io.unheap.papers.list;

import static io.unheap.papers.list.UnorderedNodes.NEXT;

import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.SetCore;
import io.unheap.collections.Progress;
import io.unheap.parts.Chains;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Shape;

/**
 * The lock-free unordered list of Zhang and others (2013, section 3): an {@link UnorderedSet} whose nodes enter by a
 * CAS on the head.
 */
public final class UnorderedLockFreeList extends UnorderedList {
    public static final Declaration<SetCore> DECLARATION = Declaration.<SetCore>of(
                    Progress.LOCK_FREE, UnorderedNodes.SLOTS, (guard, options) -> new UnorderedLockFreeList(guard))
            .withWaitFreeReads();

    private static final Shape NODE = Shape.of(1, 32);

    private UnorderedLockFreeList(Guard guard) {
        super(guard, NODE);
    }

    @Override
    protected void enlist(Guard guard, long head, long node, int state) {
        long old;
        do {
            old = guard.protect(0, head);
            guard.store(node + NEXT, guard.node(old), state);
        } while (!guard.swing(head, old, node)); // linearization point
    }

    @Override
    public void destroy(Guard guard) {
        Chains.discardAll(guard, root);
        guard.freeBlock(root);
    }
}
