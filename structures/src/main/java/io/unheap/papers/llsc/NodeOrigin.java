package io.unheap.papers.llsc;

import static io.unheap.memory.Pointers.NULL;

import io.unheap.memory.MemoryBudgetException;
import io.unheap.reclaim.Guard;

/**
 * What every structure here starts as: a zeroed block for its locations, and a first node with a predecessor.
 *
 * @param block the block
 * @param first the first node
 */
record NodeOrigin(long block, long first) {
    /** Allocates all three or nothing. Both nodes get {@code fate}, which is to be freed or to be enqueued. */
    static NodeOrigin allocate(Guard guard, long blockBytes, int words, int locations, long fate) {
        long block = guard.allocateBlock(blockBytes);
        long pred = NULL;
        try {
            // Neither has a predecessor that will become clean and say so.
            pred = LlscNodes.allocate(guard, words, LlscNodes.NO_LONGER_NEXT | fate);
            long first =
                    LlscNodes.allocate(guard, words, locations * LlscNodes.TRANSFER | LlscNodes.NO_LONGER_NEXT | fate);
            LlscNodes.setPred(guard, first, pred);
            return new NodeOrigin(block, first);
        } catch (MemoryBudgetException full) {
            if (pred != NULL) {
                guard.freeBlock(pred);
            }
            guard.freeBlock(block);
            throw full;
        }
    }

    /** Frees what is left when no pin is: the block, the oldest current node, its predecessor and its successors. */
    static void free(Guard guard, long block, Location oldest) {
        long node = oldest.current(guard);
        guard.freeBlock(LlscNodes.pred(guard, node));
        while (node != NULL) {
            long next = LlscNodes.next(guard, node);
            guard.freeBlock(node);
            node = next;
        }
        guard.freeBlock(block);
    }
}
