package io.unheap.papers.list;

import static io.unheap.memory.Pointers.NULL;
import static io.unheap.papers.list.UnorderedNodes.DAT;
import static io.unheap.papers.list.UnorderedNodes.INV;
import static io.unheap.papers.list.UnorderedNodes.KEY;
import static io.unheap.papers.list.UnorderedNodes.NEXT;
import static io.unheap.papers.list.UnorderedNodes.REM;
import static io.unheap.papers.list.UnorderedNodes.state;

import io.unheap.algorithm.Batch;
import io.unheap.memory.Words;
import io.unheap.reclaim.Guard;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The read-only walk of an unordered list, for lookups and scans.
 *
 * <p>It crosses invalid nodes. Their links are frozen, so a run of them is still linked as long as the last valid link
 * before it, the anchor, is unchanged; the walk confirms that where the scheme needs it. A node's link only ever moves
 * to older nodes, so an anchor cannot meet ABA. The head can, so its node stays held.
 */
public final class UnorderedReads {
    private static final int FIRST_SLOT = 3;

    private UnorderedReads() {}

    static boolean contains(Guard guard, long head, long key) {
        return walk(guard, head, key, null);
    }

    /** Returns how many keys a list has, and adds them all to the batch if there is one. */
    public static long collect(Guard guard, long head, @Nullable Batch batch) {
        Census census = guard.attachment(Census.class, Census::new);
        census.start(batch);
        walk(guard, head, 0, census);
        return census.keys;
    }

    private static boolean walk(Guard guard, long head, long key, @Nullable Census census) {
        restart:
        while (true) {
            if (census != null) {
                census.forget();
            }
            int anchorSlot = 0;
            int currSlot = 1;
            int nextSlot = 2;
            long anchorLink = head;
            long anchorPointer = guard.protect(FIRST_SLOT, head); // linearization point, unless a removal overtakes
            for (long curr = guard.node(anchorPointer); curr != NULL; ) {
                long nextPointer = guard.protect(nextSlot, curr + NEXT);
                long currKey = Words.get(curr + KEY);
                if (!guard.confirm(anchorLink, anchorPointer)) {
                    continue restart;
                }
                int freeSlot = currSlot;
                if (state(nextPointer) != INV) {
                    if (census != null) {
                        census.meet(currKey, state(nextPointer));
                    } else if (currKey == key) {
                        return state(nextPointer) != REM;
                    }
                    anchorLink = curr + NEXT;
                    anchorPointer = nextPointer;
                    freeSlot = anchorSlot;
                    anchorSlot = currSlot;
                }
                currSlot = nextSlot;
                nextSlot = freeSlot;
                curr = guard.node(nextPointer);
            }
            return false;
        }
    }

    /**
     * Counts each key by its first valid node. Between two nodes that both say a key is present there is always an
     * unsettled one, or the first is unsettled itself, so only the keys of unsettled nodes need remembering.
     */
    private static final class Census {
        private long[] unsettled = new long[16];
        private int unsettledCount;
        private @Nullable Batch batch;
        private int batchStart;
        private long keys;

        void start(@Nullable Batch target) {
            batch = target;
            batchStart = target == null ? 0 : target.count();
        }

        void forget() {
            keys = 0;
            unsettledCount = 0;
            if (batch != null) {
                batch.truncate(batchStart);
            }
        }

        void meet(long key, int state) {
            for (int i = 0; i < unsettledCount; i++) {
                if (unsettled[i] == key) {
                    return;
                }
            }
            if (state != DAT) {
                if (unsettledCount == unsettled.length) {
                    unsettled = Arrays.copyOf(unsettled, 2 * unsettledCount);
                }
                unsettled[unsettledCount++] = key;
            }
            if (state != REM) {
                keys++;
                if (batch != null) {
                    batch.add(key, 0);
                }
            }
        }
    }
}
