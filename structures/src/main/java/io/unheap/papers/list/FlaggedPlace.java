package io.unheap.papers.list;

import static io.unheap.memory.Pointers.NULL;
import static io.unheap.papers.list.FlaggedSet.BACKLINK;
import static io.unheap.papers.list.FlaggedSet.SUCC;

import io.unheap.memory.Pointers;
import io.unheap.reclaim.Guard;

/**
 * Where a search of a {@link FlaggedSet} stands: at a node or a head, {@code prev}, with the pointer read from its link.
 * Both ends of that link are held, and a third slot is spare; the three swap roles as the place moves.
 *
 * <p>{@code prev} was seen unmarked during the operation. So it was unlinked, if at all, during the operation, and so
 * was every node that its backlinks lead to. That is what makes them safe to follow under epochs.
 */
public final class FlaggedPlace {
    static final int SLOTS = 3;

    /** The head of the level: not a node, but its link lies where a node's would. */
    long head;

    long prev;
    long pointer;
    /** The key of the pointer's node, once a search has stopped before one. */
    long nextKey;

    private int prevSlot;
    private int nextSlot = 1;
    private int spareSlot = 2;

    private FlaggedPlace() {}

    /** Returns the guard's reusable place. */
    public static FlaggedPlace of(Guard guard) {
        return guard.attachment(FlaggedPlace.class, FlaggedPlace::new);
    }

    /** Moves to the head of a level. */
    public void start(Guard guard, long levelHead) {
        head = levelHead;
        prev = levelHead;
        pointer = guard.protect(nextSlot, prev + SUCC);
    }

    /**
     * Moves to the level below, by the link at offset {@code down}, whose node must not be retired before the one above
     * it. Returns false if the search has to start again.
     */
    public boolean descend(Guard guard, long lowerHead, long down) {
        if (prev == head) {
            start(guard, lowerHead);
            return true;
        }
        long below = guard.node(guard.protect(spareSlot, prev + down));
        if (!confirm(guard)) {
            return false;
        }
        long belowPointer = guard.protect(nextSlot, below + SUCC);
        // A marked node may have been unlinked before this operation began, and its neighbours freed.
        if (!confirm(guard) || Pointers.isMarked(belowPointer)) {
            return false;
        }
        head = lowerHead;
        pointer = belowPointer;
        moveToSpare(below);
        return true;
    }

    /** Returns whether what was read through the pointer can be trusted. */
    public boolean confirm(Guard guard) {
        return guard.confirm(prev + SUCC, pointer);
    }

    /** Reads the link of the pointer's node, and holds its target. */
    long lookBeyond(Guard guard, long next) {
        return guard.protect(spareSlot, next + SUCC);
    }

    /** Moves to the pointer's node, given what {@link #lookBeyond} returned. */
    void advance(long next, long nextPointer) {
        int freeSlot = prevSlot;
        prevSlot = nextSlot;
        nextSlot = spareSlot;
        spareSlot = freeSlot;
        prev = next;
        pointer = nextPointer;
    }

    /**
     * Follows backlinks to an unmarked node, and reads its link afresh. Returns false if the scheme cannot protect that,
     * and the search has to start again.
     */
    boolean recover(Guard guard) {
        if (!guard.coversUnlinked()) {
            return false;
        }
        pointer = guard.protect(nextSlot, prev + SUCC);
        while (Pointers.isMarked(pointer)) {
            long back = guard.node(guard.protect(spareSlot, prev + BACKLINK));
            moveToSpare(back == NULL ? head : back);
            pointer = guard.protect(nextSlot, prev + SUCC);
        }
        return true;
    }

    private void moveToSpare(long node) {
        int freeSlot = prevSlot;
        prevSlot = spareSlot;
        spareSlot = freeSlot;
        prev = node;
    }
}
