package io.unheap.papers.list;

import static io.unheap.memory.Pointers.FLAG;
import static io.unheap.memory.Pointers.MARK;
import static io.unheap.memory.Pointers.NULL;
import static io.unheap.memory.Pointers.isFlagged;
import static io.unheap.memory.Pointers.isMarked;

import io.unheap.algorithm.Batch;
import io.unheap.algorithm.SetCore;
import io.unheap.memory.Words;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Shape;

/**
 * The steps of Fomitchev and Ruppert (2004, Figures 3 to 5) on one sorted level, for their list and their skip list.
 *
 * <pre>
 * node:  0 header   8 succ (link, with a mark and a flag)   16 backlink (link)   then the subclass's
 *
 * prev --flag--&gt; del --------&gt; next     1. flag the predecessor, which freezes its link
 * prev --flag--&gt; del --mark--&gt; next     2. set the backlink to it, and mark
 * prev ----------------------&gt; next     3. unlink and unflag in one CAS
 * </pre>
 *
 * A link is never both marked and flagged, and a marked node that is still linked has a flagged predecessor. An update
 * that fails resumes from the nearest unmarked node by backlinks, instead of from the head.
 *
 * <p>Departures:
 *
 * <ul>
 *   <li>Nothing can confirm that a backlink's target is still linked. Where the scheme protects only linked nodes, no
 *       backlink is set and a failed step searches from the start: still lock-free, but without the amortised bound.
 *   <li>There is one search, the strict one, and it backs away from a marked node rather than walking on through others.
 *   <li>{@code HelpFlagged} and {@code TryMark} are a loop, not a recursion.
 *   <li>A backlink is set once, by CAS, so that it is counted once. Null stands for the head and for the tail.
 * </ul>
 */
public abstract class FlaggedSet implements SetCore {
    protected static final long SUCC = Shape.link(0);
    static final long BACKLINK = Shape.link(1);

    /** The first of the slots that helping rotates through. Between steps they are free. */
    protected static final int HELP_SLOT = FlaggedPlace.SLOTS;

    private static final int HELP_SLOTS = 3;
    /** Holds a new node of the lowest level. */
    protected static final int NEW_SLOT = HELP_SLOT + HELP_SLOTS;

    private final long keyOffset;

    protected FlaggedSet(long keyOffset) {
        this.keyOffset = keyOffset;
    }

    /** Puts the place on a level, somewhere before {@code key}. Returns false if it has to be called again. */
    protected abstract boolean enter(Guard guard, FlaggedPlace place, long key, int level);

    /** What a search makes of the node after its place. */
    protected enum Verdict {
        KEEP,
        DELETE,
        /** The place could not be confirmed. */
        UNKNOWN
    }

    /** Judges the node after the place, which is unmarked but may be superfluous. */
    protected abstract Verdict judge(Guard guard, FlaggedPlace place, long next);

    /** Takes a node, still held, from the one thread that unlinked it. */
    protected abstract void unlinked(Guard guard, long node);

    @Override
    public final boolean contains(Guard guard, long key) {
        return search(guard, FlaggedPlace.of(guard), key, 0);
    }

    @Override
    public final void scan(Guard guard, Batch batch) {
        FlaggedPlace place = FlaggedPlace.of(guard);
        long key = batch.position();
        search(guard, place, key, 0);
        while (guard.node(place.pointer) != NULL) {
            if (place.nextKey != key) {
                key = place.nextKey; // not offered yet: a search does not look whether a greater key is deleted
            } else if (batch.offer(key, 0)) {
                key = batch.position();
            } else {
                return;
            }
            if (!searchRight(guard, place, key)) {
                search(guard, place, key, 0);
            }
        }
        batch.finish();
    }

    /** Moves the place to just before {@code key} on a level, and returns whether the key is there. */
    protected final boolean search(Guard guard, FlaggedPlace place, long key, int level) {
        while (true) {
            if (enter(guard, place, key, level) && searchRight(guard, place, key)) {
                return isAt(guard, place, key);
            }
        }
    }

    /** As {@link #search}, after a failed step: from the place, if possible. */
    private boolean searchAgain(Guard guard, FlaggedPlace place, long key, int level) {
        if (place.recover(guard) && searchRight(guard, place, key)) {
            return isAt(guard, place, key);
        }
        return search(guard, place, key, level);
    }

    private static boolean isAt(Guard guard, FlaggedPlace place, long key) {
        return guard.node(place.pointer) != NULL && place.nextKey == key;
    }

    /** {@code SearchFrom}, and the skip list's {@code SearchRight}. Returns false if the search has to start again. */
    protected final boolean searchRight(Guard guard, FlaggedPlace place, long key) {
        for (long next; (next = guard.node(place.pointer)) != NULL; ) {
            long nextPointer = place.lookBeyond(guard, next);
            long nextKey = Words.get(next + keyOffset);
            if (!place.confirm(guard)) {
                return false;
            }
            Verdict verdict = Verdict.KEEP;
            if (nextKey <= key) {
                verdict = isMarked(nextPointer) ? Verdict.DELETE : judge(guard, place, next);
            }
            if (verdict != Verdict.KEEP) {
                if (verdict == Verdict.DELETE) {
                    tryDeleteNext(guard, place);
                }
                if (!place.recover(guard)) {
                    return false;
                }
            } else if (nextKey < key) {
                place.advance(next, nextPointer);
            } else {
                place.nextKey = nextKey;
                break;
            }
        }
        return true;
    }

    /**
     * The loop of {@code Insert}: links a new node, after a search for its key has failed. If the key turns up
     * meanwhile, it discards the node and returns false.
     */
    protected final boolean insert(Guard guard, FlaggedPlace place, long node, long key, int level) {
        Words.set(node + keyOffset, key);
        do {
            if (isFlagged(place.pointer)) {
                helpFlagged(guard, place, place.pointer);
            } else if (!isMarked(place.pointer)) {
                guard.store(node + SUCC, guard.node(place.pointer));
                if (guard.swing(place.prev + SUCC, place.pointer, node)) { // on level 0, the linearization point
                    return true;
                }
            }
        } while (!searchAgain(guard, place, key, level));
        guard.discard(node);
        return false;
    }

    /** {@code Delete} on the lowest level, with the loop of {@code TryFlag}. */
    protected final boolean delete(Guard guard, FlaggedPlace place, long key) {
        for (boolean found = search(guard, place, key, 0); found; found = searchAgain(guard, place, key, 0)) {
            if (tryDeleteNext(guard, place)) {
                return true;
            }
            if (isFlagged(place.pointer)) {
                return false; // linearized just after the rival deletion that it has helped
            }
        }
        return false;
    }

    /** Flags the place's link, or finds it flagged, and completes the deletion. Returns whether the flag was ours. */
    private boolean tryDeleteNext(Guard guard, FlaggedPlace place) {
        long pointer = place.pointer;
        if (isFlagged(pointer)) {
            helpFlagged(guard, place, pointer);
            return false;
        }
        if (isMarked(pointer) || !guard.mark(place.prev + SUCC, pointer, FLAG)) {
            return false;
        }
        helpFlagged(guard, place, guard.swung(pointer, guard.node(pointer), FLAG));
        return true;
    }

    /** Returns once the flag on the place's link is gone, which is when the node after it has been unlinked. */
    private void helpFlagged(Guard guard, FlaggedPlace place, long flagged) {
        do {
            helpLastFlagged(guard, place, flagged);
        } while (guard.isUnchanged(place.prev + SUCC, flagged));
    }

    /** A flagged node cannot be marked, so of a run of flagged links this tries to complete the last. */
    private void helpLastFlagged(Guard guard, FlaggedPlace place, long firstFlagged) {
        long prev = place.prev;
        long flagged = firstFlagged;
        for (int turn = 0; ; turn = (turn + 1) % HELP_SLOTS) {
            long del = guard.node(flagged);
            long delPointer = guard.protect(HELP_SLOT + turn, del + SUCC);
            if (!guard.confirm(prev + SUCC, flagged)) {
                return;
            }
            if (!isFlagged(delPointer)) {
                if ((isMarked(delPointer) || tryMark(guard, prev == place.head ? NULL : prev, del, delPointer))
                        && guard.swing(prev + SUCC, flagged, guard.node(delPointer))) { // HelpMarked
                    unlinked(guard, del);
                }
                return;
            }
            prev = del;
            flagged = delPointer;
        }
    }

    private static boolean tryMark(Guard guard, long back, long del, long delPointer) {
        if (back != NULL && guard.coversUnlinked()) {
            long unset = guard.peek(del + BACKLINK);
            if (guard.node(unset) == NULL) {
                guard.swing(del + BACKLINK, unset, back);
            }
        }
        return guard.mark(del + SUCC, delPointer, MARK); // on level 0, the linearization point
    }
}
