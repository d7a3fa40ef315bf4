package io.unheap.papers.skiplist;

import static io.unheap.memory.Pointers.MARK;
import static io.unheap.memory.Pointers.NULL;
import static io.unheap.papers.skiplist.Towers.link;

import io.unheap.memory.Pointers;
import io.unheap.memory.Words;
import io.unheap.parts.Backoff;
import io.unheap.reclaim.Guard;

/**
 * The steps that the lock-free skip lists share. Each level is a list in the manner of Michael (2002): a tower leaves a
 * level by having its link there marked, and whoever passes it unlinks it. So no search stands on an unlinked tower.
 *
 * <p>Towers are ordered by key, and then by address against a <em>tie</em>: null in a list of distinct keys, and the
 * tower's own address in one that keeps equal keys. A search leaves its place in the guard's first scratch words.
 *
 * <p>A tower is linked from the bottom up, and can be deleted before it is complete. Its status therefore counts the
 * levels at which it is linked or may yet be, and the thread that takes the count to zero retires it.
 */
final class TowerSearch {
    /** Searches rotate through slots 0 to 2; this one is free for the tower that an operation is about. */
    static final int OWN_SLOT = 3;

    static final int SLOTS = 4;

    private static final int PRED = 0;
    private static final int PRED_LINK = 1;
    private static final int CURR_POINTER = 2;
    private static final int NEXT_POINTER = 3;
    private static final int CURR_SLOT = 4;
    private static final int NEXT_SLOT = 5;
    private static final int SUM_OF_SLOTS = 0 + 1 + 2;

    private TowerSearch() {}

    /** Returns the first tower of a level that is not before {@code key} and {@code tie}, held; or null. */
    static long find(Guard guard, long head, long key, long tie, int level) {
        return search(guard, head, key, tie, Towers.height(head) - 1, level, false);
    }

    /** As {@link #find} at level 0, starting at level {@code top}: quicker for a tower near the head. */
    static long findFrom(Guard guard, long head, long key, long tie, int top) {
        return search(guard, head, key, tie, top, 0, false);
    }

    /** As {@link #find} at level 0, but stops at any level where a tower has the key and is unmarked. */
    static long lookUp(Guard guard, long head, long key) {
        return search(guard, head, key, NULL, Towers.height(head) - 1, 0, true);
    }

    /** Returns the first tower of level 0, held; or null. */
    static long first(Guard guard, long head) {
        return findFrom(guard, head, Long.MIN_VALUE, NULL, 0);
    }

    private static long search(Guard guard, long head, long key, long tie, int top, int bottom, boolean stopAtKey) {
        restart:
        while (true) {
            int currSlot = 1;
            int nextSlot = 2;
            int level = top;
            long pred = head;
            long currPointer = guard.protect(currSlot, link(pred, level));
            while (true) {
                long predLink = link(pred, level);
                long curr = guard.node(currPointer);
                long currKey = curr == NULL ? Long.MAX_VALUE : Towers.key(curr);
                long nextPointer = 0;
                boolean stop = level == bottom;
                if (curr != NULL && (currKey <= key || stop)) {
                    nextPointer = guard.protect(nextSlot, link(curr, level));
                    if (!guard.confirm(predLink, currPointer)) {
                        continue restart;
                    }
                    if (Pointers.isMarked(nextPointer)) {
                        if (!guard.swing(predLink, currPointer, guard.node(nextPointer))) {
                            continue restart;
                        }
                        release(guard, curr, 1);
                        currPointer = guard.swung(currPointer, guard.node(nextPointer), 0);
                        int freeSlot = currSlot;
                        currSlot = nextSlot;
                        nextSlot = freeSlot;
                        continue;
                    }
                    if (currKey < key || (currKey == key && curr < tie)) {
                        pred = curr;
                        currPointer = nextPointer;
                        int freeSlot = SUM_OF_SLOTS - currSlot - nextSlot;
                        currSlot = nextSlot;
                        nextSlot = freeSlot;
                        continue;
                    }
                    stop |= stopAtKey;
                }
                if (stop) {
                    stopAt(guard, pred, predLink, currPointer, nextPointer, currSlot, nextSlot);
                    return curr;
                }
                long belowPointer = guard.protect(currSlot, link(pred, --level));
                if (!guard.confirm(predLink, currPointer)) {
                    continue restart;
                }
                if (Pointers.isMarked(belowPointer)) {
                    // Where towers are marked from the bottom up, the next try would otherwise end here again.
                    guard.mark(predLink, currPointer, MARK);
                    continue restart;
                }
                currPointer = belowPointer;
            }
        }
    }

    private static void stopAt(
            Guard guard, long pred, long predLink, long currPointer, long nextPointer, int currSlot, int nextSlot) {
        long[] place = guard.scratch();
        place[PRED] = pred;
        place[PRED_LINK] = predLink;
        place[CURR_POINTER] = currPointer;
        place[NEXT_POINTER] = nextPointer;
        place[CURR_SLOT] = currSlot;
        place[NEXT_SLOT] = nextSlot;
    }

    /**
     * Moves on from the tower found at level 0, and returns the next one or null. If that one is being deleted, it
     * searches for {@code key} and {@code tie}, which must come just after the tower that it leaves.
     */
    static long advance(Guard guard, long head, long key, long tie) {
        long[] place = guard.scratch();
        long pred = guard.node(place[CURR_POINTER]);
        long currPointer = place[NEXT_POINTER];
        long curr = guard.node(currPointer);
        if (curr == NULL) {
            return NULL;
        }
        int currSlot = (int) place[NEXT_SLOT];
        int nextSlot = SUM_OF_SLOTS - currSlot - (int) place[CURR_SLOT];
        long nextPointer = guard.protect(nextSlot, link(curr, 0));
        if (Pointers.isMarked(nextPointer) || !guard.confirm(link(pred, 0), currPointer)) {
            return find(guard, head, key, tie, 0);
        }
        stopAt(guard, pred, link(pred, 0), currPointer, nextPointer, currSlot, nextSlot);
        return curr;
    }

    /** Returns the tower before the one found, held; or the head. */
    static long pred(Guard guard) {
        return guard.scratch()[PRED];
    }

    /** Returns what the link of the tower found held, unmarked. */
    static long nextPointer(Guard guard) {
        return guard.scratch()[NEXT_POINTER];
    }

    /** Returns whether what has been read from the tower found, and from the one before it, can be trusted. */
    static boolean confirm(Guard guard) {
        return guard.confirm(guard.scratch()[PRED_LINK], guard.scratch()[CURR_POINTER]);
    }

    /** Tries to link a new tower where the last search stopped at level 0. */
    static boolean tryInsert(Guard guard, long node) {
        guard.store(link(node, 0), guard.node(guard.scratch()[CURR_POINTER]));
        return trySwing(guard, node);
    }

    private static boolean trySwing(Guard guard, long node) {
        return guard.swing(guard.scratch()[PRED_LINK], guard.scratch()[CURR_POINTER], node);
    }

    /** Links the upper levels of a tower that this thread has linked at level 0, unless it is deleted first. */
    static void linkUpperLevels(Guard guard, long head, long node, int height, long key, long tie) {
        for (int level = 1, failures = 0; level < height; ) {
            long succ = find(guard, head, key, tie, level);
            // A CAS, since a store could erase a mark. Nothing but a mark can make it fail.
            long ownPointer = guard.peek(link(node, level));
            if (Pointers.isMarked(ownPointer) || !guard.swing(link(node, level), ownPointer, succ)) {
                release(guard, node, height - level);
                break;
            }
            if (trySwing(guard, node)) {
                level++;
            } else {
                Backoff.pause(guard, failures++);
            }
        }
        // A level may have been linked after the deleter's search went by. Under tags this read can be of a reused
        // tower, which costs a needless search at most.
        if (height > 1 && Pointers.isMarked(guard.peek(link(node, 0)))) {
            find(guard, head, key, tie, 0);
        }
    }

    /** Sets the count of a tower that is not yet linked. */
    static void setCount(long node, int count) {
        Words.setIntRelease(node + Towers.STATUS, count);
    }

    /** Gives up shares of a held tower's count, and retires the tower if they were the last. */
    static void release(Guard guard, long node, int shares) {
        if (Words.getAndAddInt(node + Towers.STATUS, -shares) == shares) {
            guard.retire(node);
        }
    }
}
