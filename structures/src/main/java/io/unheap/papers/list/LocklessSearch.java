package io.unheap.papers.list;

import static io.unheap.memory.Pointers.NULL;
import static io.unheap.papers.list.SortedChain.KEY;
import static io.unheap.papers.list.SortedChain.NEXT;

import io.unheap.algorithm.Batch;
import io.unheap.memory.Pointers;
import io.unheap.memory.Words;
import io.unheap.reclaim.Guard;

/**
 * The search of a {@link SortedChain} that neither locks nor helps, and so crosses deleted nodes. Writers must mark a
 * node's link before they unlink the node, and leave it alone afterwards.
 *
 * <pre>
 * pred --> first ==> ... ==> curr --> next        --> unmarked   ==> marked
 * </pre>
 *
 * A marked link never changes, so re-reading it proves nothing about its target. But while the last unmarked link,
 * {@code pred}'s, still points to {@code first}, the whole run is linked, and so is the node after it. Each hop confirms
 * that link, and starts again from the head if it has changed; holding {@code first} rules out ABA. Only a completed
 * write causes a restart, so the search is lock-free. Where the scheme covers unlinked nodes it never restarts.
 *
 * <p>A search leaves its place in the guard's first scratch words, with {@code pred}, {@code first} and {@code curr}
 * held.
 */
public final class LocklessSearch {
    /** What a list means by a marked link. */
    public enum Mark {
        /** The key is gone: marking is the linearization point of a removal. */
        DELETES,
        /** The node is about to be unlinked, and its key is present until then. */
        WARNS
    }

    /** Slots 0 to 2 rotate among pred, curr and next. This one is above them, so it can be copied to. */
    private static final int FIRST_SLOT = 3;

    static final int SLOTS = 4;

    private static final int PRED_LINK = 0;
    private static final int PRED_POINTER = 1;
    private static final int PRED_SLOT = 2;
    private static final int CURR_KEY = 3;
    private static final int NEXT_POINTER = 4;

    private LocklessSearch() {}

    /** Returns whether a key is present: the wait-free {@code contains} of Heller and others (2005). */
    public static boolean contains(Guard guard, long head, long key, Mark mark) {
        if (!guard.coversAll()) {
            return seek(guard, head, key) != NULL && key(guard) == key && isPresent(nextPointer(guard), mark);
        }
        for (long pointer = guard.peek(head); !Pointers.isNull(pointer); ) {
            long curr = guard.node(pointer);
            long currKey = Words.get(curr + KEY);
            if (currKey >= key) {
                return currKey == key && isPresent(guard.peek(curr + NEXT), mark);
            }
            pointer = SortedChain.follow(curr);
        }
        return false;
    }

    /** Offers the batch each key from its position on. */
    public static void scan(Guard guard, long head, Batch batch, Mark mark) {
        boolean passMarked = mark == Mark.DELETES;
        long curr = walk(guard, head, batch.position(), passMarked, false);
        for (; curr != NULL; curr = walk(guard, head, batch.position(), passMarked, true)) {
            if (!batch.offer(key(guard), 0)) {
                return;
            }
        }
        batch.finish();
    }

    /** Returns the first node, marked or not, with a key at or above {@code key}, or null. */
    public static long seek(Guard guard, long head, long key) {
        return walk(guard, head, key, false, false);
    }

    /** As {@link #seek}, for a key no lower than the last search's, from that search's {@code pred} if it still can. */
    public static long seekOnwards(Guard guard, long head, long key) {
        return walk(guard, head, key, false, true);
    }

    /** Returns the first unmarked node with a key at or above {@code key}, or null. */
    static long seekUnmarked(Guard guard, long head, long key) {
        return walk(guard, head, key, true, false);
    }

    private static long walk(Guard guard, long head, long key, boolean passMarked, boolean onwards) {
        restart:
        for (boolean resuming = onwards; ; resuming = false) {
            int predSlot = resuming ? (int) guard.scratch()[PRED_SLOT] : 0;
            int currSlot = (predSlot + 1) % FIRST_SLOT;
            int nextSlot = (predSlot + 2) % FIRST_SLOT;
            long predLink = resuming ? predLink(guard) : head;
            long predPointer = guard.protect(currSlot, predLink);
            if (resuming && (Pointers.isMarked(predPointer) || !confirm(guard))) {
                continue;
            }
            long curr = guard.node(predPointer);
            while (curr != NULL) {
                long nextPointer = guard.protect(nextSlot, curr + NEXT);
                long currKey = Words.get(curr + KEY);
                if (!guard.confirm(predLink, predPointer)) {
                    continue restart;
                }
                boolean marked = Pointers.isMarked(nextPointer);
                if (currKey >= key && !(marked && passMarked)) {
                    guard.scratch()[CURR_KEY] = currKey;
                    guard.scratch()[NEXT_POINTER] = nextPointer;
                    break;
                }
                int freeSlot = currSlot;
                if (!marked) {
                    predLink = curr + NEXT;
                    predPointer = nextPointer;
                    freeSlot = predSlot;
                    predSlot = currSlot;
                } else if (curr == guard.node(predPointer)) {
                    guard.hold(FIRST_SLOT, curr);
                }
                currSlot = nextSlot;
                nextSlot = freeSlot;
                curr = guard.node(nextPointer);
            }
            long[] place = guard.scratch();
            place[PRED_LINK] = predLink;
            place[PRED_POINTER] = predPointer;
            place[PRED_SLOT] = predSlot;
            return curr;
        }
    }

    private static boolean isPresent(long nextPointer, Mark mark) {
        return mark == Mark.WARNS || !Pointers.isMarked(nextPointer);
    }

    /** Returns whether what has been read from the node that the last search found can be trusted. */
    public static boolean confirm(Guard guard) {
        return guard.confirm(predLink(guard), predPointer(guard));
    }

    /** Points the last search's {@code pred} at {@code node}, if its link has not changed, and keeps the place current. */
    static boolean swingPred(Guard guard, long node) {
        if (!guard.swing(predLink(guard), predPointer(guard), node)) {
            return false;
        }
        guard.scratch()[PRED_POINTER] = guard.swung(predPointer(guard), node, 0);
        return true;
    }

    /** Returns the key of the node that the last search found. */
    public static long key(Guard guard) {
        return guard.scratch()[CURR_KEY];
    }

    /** Returns what the link of the node found held. */
    static long nextPointer(Guard guard) {
        return guard.scratch()[NEXT_POINTER];
    }

    /** Returns the last unmarked link that the search passed. */
    static long predLink(Guard guard) {
        return guard.scratch()[PRED_LINK];
    }

    /** Returns what that link held: the node found, or the first of the marked nodes before it. */
    static long predPointer(Guard guard) {
        return guard.scratch()[PRED_POINTER];
    }
}
