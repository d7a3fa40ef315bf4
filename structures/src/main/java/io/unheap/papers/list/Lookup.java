package io.unheap.papers.list;

import io.unheap.memory.Pointers;
import io.unheap.memory.Words;
import io.unheap.reclaim.Guard;

/**
 * The start of a lookup in Harris's list or Michael's. Until it meets a mark, a search of either has nothing to unlink,
 * and need not track its predecessor. An unmarked link lies in a linked node, which also validates what it protects.
 */
enum Lookup {
    PRESENT,
    ABSENT,
    /** The full search must decide. */
    UNDECIDED;

    /** Uses slots 0 and 1. */
    static Lookup untilMarked(Guard guard, long head, long key) {
        if (guard.coversAll()) {
            return unprotected(guard, head, key);
        }
        if (guard.reusesHeldNodes()) {
            return UNDECIDED;
        }
        int slot = 0;
        for (long pointer = guard.protect(slot, head); !Pointers.isNull(pointer); ) {
            long node = guard.node(pointer);
            slot ^= 1;
            pointer = guard.protect(slot, node + MichaelSearch.NEXT);
            long nodeKey = Words.get(node + MichaelSearch.KEY);
            if (Pointers.isMarked(pointer) || nodeKey >= key) {
                return decide(pointer, nodeKey == key);
            }
        }
        return ABSENT;
    }

    private static Lookup unprotected(Guard guard, long head, long key) {
        for (long pointer = guard.peek(head); !Pointers.isNull(pointer); ) {
            long node = guard.node(pointer);
            pointer = SortedChain.follow(node);
            long nodeKey = Words.get(node + MichaelSearch.KEY);
            if (Pointers.isMarked(pointer) || nodeKey >= key) {
                return decide(pointer, nodeKey == key);
            }
        }
        return ABSENT;
    }

    private static Lookup decide(long nextPointer, boolean equal) {
        return Pointers.isMarked(nextPointer) ? UNDECIDED : equal ? PRESENT : ABSENT;
    }
}
