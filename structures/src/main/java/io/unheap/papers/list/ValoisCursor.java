package io.unheap.papers.list;

import static io.unheap.memory.Pointers.FLAG;
import static io.unheap.memory.Pointers.MARK;
import static io.unheap.memory.Pointers.NULL;

import io.unheap.memory.Pointers;
import io.unheap.memory.Words;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Shape;

/**
 * The cursor of Valois's lock-free list (1995, section 3) on any head link: First, Next, Update, TryInsert and
 * TryDelete. The cursor list, the sorted list, the hash table and the skip list are all built on it.
 *
 * <pre>
 * cell:       0 header   8 next (link)   16 back (link; marked once the cell is deleted)   24 the caller's
 * auxiliary:  0 header   8 next (link; flagged when it points to another auxiliary node)
 *
 * head -> a -> [1] -> b -> [2] -> c -> null     deleting 1 points a at b, and then the head past a
 * </pre>
 *
 * The head and every cell point to an auxiliary node. One that points to a cell or to null is <em>live</em>: it is in
 * the list, and every insertion and deletion is a CAS on a live node. One that points to another is <em>spent</em> and
 * never changes again. So a cursor on a deleted cell still leads back into the list, and no CAS is lost on a node that
 * has left it.
 *
 * <p>A deletion retires the cell and the auxiliary node that it spends. That is bookkeeping only: a spent node stays
 * linked for a while, and can be linked again after it has been cut out, so only counting may free it.
 *
 * <p>Departures: the head link stands for the dummy cell First and null for Last, so that a list is one word. A back
 * link that is marked but null leads to the head.
 */
public final class ValoisCursor {
    /** Why every structure built on this cursor needs its links counted. */
    public static final String WHY_COUNTED = "a deletion can link an auxiliary node again after it has been cut out";
    /** A cell with one word of the caller's, at {@link #ITEM}. Larger cells start with the same two links. */
    public static final Shape CELL = Shape.of(2, 32);

    public static final long ITEM = 24;
    /** The cursor uses the slots below this. */
    public static final int SLOTS = 8;
    /** The size of what {@link #save} writes. */
    static final long SAVED_BYTES = 3 * Long.BYTES;

    private static final Shape AUXILIARY = Shape.of(1, 16);
    private static final long NEXT = Shape.link(0);
    private static final long BACK = Shape.link(1);

    private static final int SURVIVOR_SLOT = 3;
    private static final int CHAIN_START_SLOT = 4;
    private static final int CHAIN_END_SLOT = 5;
    private static final int NEW_CELL_SLOT = 6;
    private static final int NEW_AUXILIARY_SLOT = 7;

    private long head;
    private long preCell;
    private long preAux;
    private long target;
    // Slots 0 to 2 trade roles as the cursor moves, which spares a count and a release at each step.
    private int preCellSlot = 0;
    private int preAuxSlot = 1;
    private int targetSlot = 2;

    private ValoisCursor() {}

    /** Returns the guard's one cursor, which is nowhere until it is placed. */
    public static ValoisCursor of(Guard guard) {
        return guard.attachment(ValoisCursor.class, ValoisCursor::new);
    }

    /** Returns whether a head link has its first auxiliary node. Until then the list is empty and takes no cursor. */
    public static boolean isStarted(Guard guard, long head) {
        return !Pointers.isNull(guard.peek(head));
    }

    /** Gives a head link its first auxiliary node unless it has one. Returns the link, or null if there is no room. */
    public static long tryStart(Guard guard, long head) {
        if (!isStarted(guard, head)) {
            long aux = guard.tryAllocate(NEW_AUXILIARY_SLOT, AUXILIARY, AUXILIARY.bytes());
            if (aux == NULL) {
                return NULL;
            }
            if (!guard.swing(head, pointerTo(guard, NULL), aux)) {
                guard.discard(aux);
            }
        }
        return head;
    }

    /** Returns a new block of {@code bytes} whose first word is the head of a started list. */
    public static long newHead(Guard guard, long bytes) {
        long block = guard.allocateBlock(bytes);
        long head = tryStart(guard, block);
        if (head == NULL) {
            guard.freeBlock(block);
        }
        return guard.orRefuse(head);
    }

    /** Returns the cell being visited, or null at the end. */
    public long target() {
        return target;
    }

    /** Returns the cell that the cursor came from, or null if it came from the head. */
    public long preCell() {
        return preCell;
    }

    /** First (Figure 6). */
    public ValoisCursor first(Guard guard, long list) {
        return after(guard, list, NULL);
    }

    /** First, on the list that the cursor is in. */
    ValoisCursor rewind(Guard guard) {
        return first(guard, head);
    }

    /** Visits what follows a cell that is safe already, deleted or not; null stands for the head. */
    public ValoisCursor after(Guard guard, long list, long cell) {
        head = list;
        guard.hold(preCellSlot, cell);
        leave(guard, cell);
        return this;
    }

    /** Next (Figure 7). Returns false, and stays, at the end. */
    public boolean next(Guard guard) {
        if (target == NULL) {
            return false;
        }
        int free = preCellSlot;
        preCellSlot = targetSlot;
        targetSlot = free;
        leave(guard, target);
        return true;
    }

    private void leave(Guard guard, long cell) {
        preCell = cell;
        preAux = guard.node(guard.protect(preAuxSlot, linkOf(cell)));
        update(guard);
    }

    /** Update (Figure 5): makes the cursor valid, and cuts out the spent nodes that it passes. */
    public void update(Guard guard) {
        long pointer = guard.protect(targetSlot, preAux + NEXT);
        while (Pointers.isFlagged(pointer)) {
            guard.swing(linkOf(preCell), pointerTo(guard, preAux), guard.node(pointer));
            preAux = guard.node(pointer);
            int free = preAuxSlot;
            preAuxSlot = targetSlot;
            targetSlot = free;
            pointer = guard.protect(targetSlot, preAux + NEXT);
        }
        target = guard.node(pointer); // the last read is the linearization point of a search that ends here
    }

    /** Returns whether nothing has been inserted or deleted at the cursor since it was last updated. */
    boolean isValid(Guard guard) {
        return guard.isUnchanged(preAux + NEXT, pointerTo(guard, target));
    }

    /** FindFrom (Figure 11): moves to the first key at or above {@code key}, and returns whether it is equal. */
    public boolean findFrom(Guard guard, long keyOffset, long key) {
        for (; target != NULL; next(guard)) {
            long found = Words.get(target + keyOffset);
            if (found >= key) {
                return found == key;
            }
        }
        return false;
    }

    /** Returns a new cell with its auxiliary node behind it, held until the next, or null if there is no room. */
    public static long tryNewCell(Guard guard, Shape shape) {
        long cell = guard.tryAllocate(NEW_CELL_SLOT, shape, shape.bytes());
        if (cell == NULL) {
            return NULL;
        }
        long aux = guard.tryAllocate(NEW_AUXILIARY_SLOT, AUXILIARY, AUXILIARY.bytes());
        if (aux == NULL) {
            guard.discard(cell);
            return NULL;
        }
        guard.store(cell + NEXT, aux);
        return cell;
    }

    /** Returns a new {@link #CELL} for an item, or throws if there is no room. */
    static long newCell(Guard guard, long item) {
        long cell = guard.orRefuse(tryNewCell(guard, CELL));
        Words.set(cell + ITEM, item);
        return cell;
    }

    /** Frees a new cell that was never inserted, and its auxiliary node. */
    static void discardCell(Guard guard, long cell) {
        guard.discard(guard.node(guard.peek(cell + NEXT)));
        guard.discard(cell);
    }

    /** TryInsert (Figure 9): puts a new cell before the target, unless the cursor is invalid. */
    public boolean tryInsert(Guard guard, long cell) {
        guard.store(guard.node(guard.peek(cell + NEXT)) + NEXT, target);
        return guard.swing(preAux + NEXT, pointerTo(guard, target), cell); // linearization point
    }

    /** Makes the cursor visit the cell that it has just inserted. */
    void visitInserted(Guard guard, long cell) {
        guard.hold(targetSlot, cell);
        target = cell;
    }

    /** TryDelete (Figure 10): deletes the target, a cell, unless the cursor is invalid. The cursor stays on it. */
    public boolean tryDelete(Guard guard) {
        long following = guard.node(guard.protect(CHAIN_END_SLOT, target + NEXT));
        if (!guard.swing(preAux + NEXT, pointerTo(guard, target), following, FLAG)) { // linearization point
            return false;
        }
        guard.retire(target);
        guard.retire(preAux);
        long back;
        do {
            back = guard.peek(target + BACK);
        } while (!guard.swing(target + BACK, back, preCell, Pointers.marks(back) | MARK));
        cutOutChain(guard, following);
        return true;
    }

    /**
     * Lines 7 to 21 of TryDelete: points the nearest cell that is not deleted at the end of the chain. If that cell is
     * deleted meanwhile, or the chain grows, the deletion that did so takes over.
     */
    private void cutOutChain(Guard guard, long following) {
        long survivor = preCell;
        while (survivor != NULL && isDeleted(survivor)) {
            survivor = guard.node(guard.protect(SURVIVOR_SLOT, survivor + BACK));
        }
        long link = linkOf(survivor);
        long startPointer = guard.protect(CHAIN_START_SLOT, link);
        long end = following;
        while (isSpent(guard, end)) {
            end = guard.node(guard.protect(CHAIN_END_SLOT, end + NEXT));
        }
        while (!guard.swing(link, startPointer, end)) {
            startPointer = guard.protect(CHAIN_START_SLOT, link);
            if ((survivor != NULL && isDeleted(survivor)) || isSpent(guard, end)) {
                return;
            }
        }
    }

    /** Returns whether a cell's deletion has got as far as its back link, which it does before it returns. */
    public static boolean isDeleted(long cell) {
        return Pointers.isMarked(Words.getVolatile(cell + BACK));
    }

    /** Sets a cell's one spare bit, unless it {@link #isDeleted}. Once it is deleted, the bit is final. */
    public static boolean tryFlag(Guard guard, long cell) {
        return guard.mark(cell + BACK, pointerTo(guard, NULL), FLAG);
    }

    /** Returns the bit of {@link #tryFlag}. */
    public static boolean isFlagged(Guard guard, long cell) {
        return Pointers.isFlagged(guard.peek(cell + BACK));
    }

    /** Writes the cursor to three links, which keep its nodes from one operation to the next. */
    void save(Guard guard, long links) {
        storeIfChanged(guard, links, preCell);
        storeIfChanged(guard, links + Long.BYTES, preAux);
        storeIfChanged(guard, links + 2 * Long.BYTES, target);
    }

    private static void storeIfChanged(Guard guard, long link, long node) {
        if (guard.node(guard.peek(link)) != node) {
            guard.store(link, node);
        }
    }

    /** Puts the cursor where {@link #save} left it. */
    ValoisCursor restore(Guard guard, long list, long links) {
        head = list;
        preCell = guard.node(guard.protect(preCellSlot, links));
        preAux = guard.node(guard.protect(preAuxSlot, links + Long.BYTES));
        target = guard.node(guard.protect(targetSlot, links + 2 * Long.BYTES));
        return this;
    }

    /** Lets go of the nodes of a saved cursor. */
    static void forget(Guard guard, long links) {
        for (long link = links; link < links + SAVED_BYTES; link += Long.BYTES) {
            guard.store(link, NULL);
        }
    }

    /** Frees a list that no other thread can reach, and leaves its head null. */
    public static void discardAll(Guard guard, long head) {
        for (long aux; (aux = guard.node(guard.protect(0, head))) != NULL; ) {
            long pointer = guard.protect(1, aux + NEXT);
            long node = guard.node(pointer);
            if (Pointers.isFlagged(pointer)) {
                guard.store(head, node); // a spent node has been retired
                continue;
            }
            guard.store(head, node == NULL ? NULL : guard.node(guard.peek(node + NEXT)));
            guard.discard(aux);
            if (node != NULL) {
                guard.discard(node);
            }
        }
    }

    private long linkOf(long cell) {
        return cell == NULL ? head : cell + NEXT;
    }

    private static boolean isSpent(Guard guard, long aux) {
        return Pointers.isFlagged(guard.peek(aux + NEXT));
    }

    /** Returns what an unmarked link to {@code node} holds: no scheme that counts links gives them tags. */
    private static long pointerTo(Guard guard, long node) {
        return guard.swung(0, node, 0);
    }
}
