package io.unheap.papers.list;

import static io.unheap.memory.Pointers.MARK;
import static io.unheap.memory.Pointers.NULL;

import io.unheap.algorithm.Batch;
import io.unheap.memory.Pointers;
import io.unheap.memory.Words;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Shape;
import org.jspecify.annotations.Nullable;

/**
 * The steps of Michael's sorted lock-free list (2002) on any head link, for the list itself and for the tables built on
 * it. Comments give the paper's line numbers.
 *
 * <pre>
 * node:  0 header   8 next (link; marked once the node is deleted)   16 key   24 the caller's
 * </pre>
 *
 * A node is deleted by marking its link and then unlinked by whoever passes it, one node at a time, so no search ever
 * stands on an unlinked node. The unlinker retires it. A search leaves its place in the guard's first scratch words.
 */
public final class MichaelSearch {
    public static final Shape NODE = Shape.of(1, 32);
    public static final long NEXT = Shape.link(0);
    public static final long KEY = 16;
    public static final long PAYLOAD = 24;
    /** Searches rotate through slots 0 to 2; this one is free for a new node. */
    public static final int NEW_SLOT = 3;

    public static final int SLOTS = 4;

    private static final int PRED_LINK = 0;
    private static final int CURR_POINTER = 1;
    private static final int NEXT_POINTER = 2;

    private MichaelSearch() {}

    /** Finds the first node with a key at or above {@code key}, and returns whether its key is equal. */
    public static boolean find(Guard guard, long head, long key) {
        return walk(guard, head, key, null);
    }

    /** Offers the batch each key from its position on, with its payload. */
    public static void scan(Guard guard, long head, Batch batch) {
        walk(guard, head, batch.position(), batch);
    }

    private static boolean walk(Guard guard, long head, long from, @Nullable Batch batch) {
        long key = from;
        boolean validates = !guard.coversUnlinked(); // confirm, with its test taken out of the loop
        restart:
        while (true) {
            int predSlot = 0;
            int currSlot = 1;
            int nextSlot = 2;
            long predLink = head;
            long currPointer = guard.protect(currSlot, predLink); // D1
            for (long curr; (curr = guard.node(currPointer)) != NULL; ) { // D2
                long nextPointer = guard.protect(nextSlot, curr + NEXT); // D3
                long currKey = Words.get(curr + KEY); // D4
                if (validates && !guard.isUnchanged(predLink, currPointer)) { // D5
                    continue restart;
                }
                int freeSlot = currSlot;
                if (Pointers.isMarked(nextPointer)) {
                    if (!guard.swing(predLink, currPointer, guard.node(nextPointer))) { // D8
                        continue restart;
                    }
                    guard.retire(curr);
                    currPointer = guard.swung(currPointer, guard.node(nextPointer), 0);
                } else {
                    if (currKey >= key) { // D6
                        if (batch == null) {
                            stopAt(guard, predLink, currPointer, nextPointer);
                            return currKey == key;
                        }
                        long payload = Words.get(curr + PAYLOAD);
                        if (!guard.confirm(predLink, currPointer)) {
                            continue restart;
                        }
                        if (!batch.offer(currKey, payload)) {
                            return false;
                        }
                        key = batch.position();
                    }
                    predLink = curr + NEXT; // D7
                    currPointer = nextPointer;
                    freeSlot = predSlot;
                    predSlot = currSlot;
                }
                currSlot = nextSlot;
                nextSlot = freeSlot;
            }
            if (batch != null) {
                batch.finish();
            }
            stopAt(guard, predLink, currPointer, 0);
            return false;
        }
    }

    private static void stopAt(Guard guard, long predLink, long currPointer, long nextPointer) {
        long[] place = guard.scratch();
        place[PRED_LINK] = predLink;
        place[CURR_POINTER] = currPointer;
        place[NEXT_POINTER] = nextPointer;
    }

    /** Returns the link at which the last search stopped. */
    public static long predLink(Guard guard) {
        return guard.scratch()[PRED_LINK];
    }

    /** Returns what that link held: the node found, or null. */
    public static long currPointer(Guard guard) {
        return guard.scratch()[CURR_POINTER];
    }

    /** Returns what the link of the node found held. */
    public static long nextPointer(Guard guard) {
        return guard.scratch()[NEXT_POINTER];
    }

    /** Tries to link a new node where the last search stopped. */
    public static boolean tryInsert(Guard guard, long node) {
        guard.store(node + NEXT, guard.node(currPointer(guard))); // A2
        return guard.swing(predLink(guard), currPointer(guard), node); // A3: linearization point
    }

    /** Tries to delete the node that the last search found; if it does, the node has been unlinked on return. */
    public static boolean tryDelete(Guard guard, long head, long key) {
        long curr = guard.node(currPointer(guard));
        if (!guard.mark(curr + NEXT, nextPointer(guard), MARK)) { // B2: linearization point
            return false;
        }
        if (guard.swing(predLink(guard), currPointer(guard), guard.node(nextPointer(guard)))) { // B3
            guard.retire(curr);
        } else {
            find(guard, head, key);
        }
        return true;
    }
}
