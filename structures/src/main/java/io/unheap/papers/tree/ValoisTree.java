package io.unheap.papers.tree;

import static io.unheap.memory.Pointers.FLAG;
import static io.unheap.memory.Pointers.NULL;
import static io.unheap.papers.tree.ValoisPath.AUXILIARY;

import io.unheap.algorithm.Batch;
import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.Need;
import io.unheap.algorithm.SetCore;
import io.unheap.collections.Progress;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.memory.Words;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Shape;

/**
 * Valois's lock-free binary search tree (1995, section 4.2). It is not balanced. An auxiliary node ({@link ValoisPath})
 * stands between each cell and each of its subtrees, empty or not.
 *
 * <pre>
 * cell:  0 header   8 left (link)   16 right (link)   24 key   32 deleted
 *
 *        p                  p             deleting F, which has two children (the paper's Figure 14):
 *       [F]                 r
 *      l   r      ==>      [H]            1. claim F
 *    [D]   [H]            e               2. shunt e, the empty left side of F's successor, to l
 *         e               l               3. point p at r
 *                        [D]              4. cut out the spent nodes p and e
 * </pre>
 *
 * If the right subtree is empty then e is r, and if the left is empty, step 2 shunts l to r.
 *
 * <p>Why a search is right: each auxiliary node serves a range of keys, and no step narrows a range. Step 2 widens
 * those along the left edge of r and the right edge of l, and from then on either side of F leads to the right place.
 * A cell gains ancestors only by moving into their left subtrees, so none has a key that a search below is looking for.
 *
 * <p>The paper has a sketch and no proof. Our repairs:
 *
 * <ul>
 *   <li><b>The claim.</b> Two deletions of one cell would both take step 2. The second would follow the first one's
 *       shunt and hang l below itself, a cycle. So a deletion first sets {@code deleted} by CAS, and the winner alone
 *       takes the other steps. Nobody else writes p, so step 3 cannot fail.
 *   <li><b>Nobody waits for the claimant.</b> A claimed cell only directs searches, and sends its own key to the right,
 *       where it can be inserted again.
 *   <li><b>The shunt of an empty side goes to the other side.</b> The sketch can be read as sending it back to p, which
 *       would keep searches circling for as long as the deletion stalls.
 *   <li><b>The successor may change.</b> If e is filled or shunted first, step 2 goes on down the left edge from it.
 * </ul>
 */
public final class ValoisTree implements SetCore {
    private static final Shape CELL = Shape.of(2, 40);
    private static final long LEFT = Shape.link(0);
    private static final long RIGHT = Shape.link(1);
    private static final long KEY = 24;
    private static final long DELETED = 32;

    private static final int SEARCH_SLOTS = 0;
    private static final int SHUNT_SLOTS = ValoisPath.SLOTS;
    private static final int LEFT_SLOT = 2 * ValoisPath.SLOTS;
    private static final int RIGHT_SLOT = LEFT_SLOT + 1;
    private static final int NEW_SLOT = RIGHT_SLOT + 1;

    public static final Declaration<SetCore> DECLARATION = Declaration.<SetCore>of(
                    Progress.LOCK_FREE, NEW_SLOT + 1, (guard, options) -> new ValoisTree(guard))
            .needs(
                    Need.COUNTED_LINKS,
                    "a moved subtree has two parents, and a deletion can link an auxiliary node again after it has"
                            + " been cut out");

    private final long root;

    private ValoisTree(Guard guard) {
        root = guard.allocateBlock(64);
        try {
            guard.store(root, guard.allocate(NEW_SLOT, AUXILIARY));
        } catch (MemoryBudgetException full) {
            guard.freeBlock(root);
            throw full;
        }
    }

    private ValoisPath top(Guard guard) {
        return ValoisPath.of(guard).start(guard, root, SEARCH_SLOTS);
    }

    /** Moves down to the key's cell and returns true, or to the empty subtree where it belongs. */
    private static boolean findFrom(Guard guard, ValoisPath path, long key) {
        while (path.cell != NULL) { // the read of null is the linearization point of a miss
            long found = Words.get(path.cell + KEY);
            if (found == key && !isDeleted(path.cell)) { // linearization point of a hit
                return true;
            }
            path.descend(guard, key < found ? LEFT : RIGHT);
        }
        return false;
    }

    private static boolean isDeleted(long cell) {
        return Words.getVolatile(cell + DELETED) != 0;
    }

    @Override
    public boolean contains(Guard guard, long key) {
        return findFrom(guard, top(guard), key);
    }

    @Override
    public boolean add(Guard guard, long key) {
        long leaf = NULL;
        for (ValoisPath path = top(guard); !findFrom(guard, path, key); path.update(guard)) {
            if (leaf == NULL) {
                leaf = newLeaf(guard, key);
            }
            if (path.tryInsert(guard, leaf)) { // linearization point
                return true;
            }
        }
        if (leaf != NULL) {
            discardLeaf(guard, leaf);
        }
        return false;
    }

    private static long newLeaf(Guard guard, long key) {
        long leaf = guard.allocate(NEW_SLOT, CELL);
        Words.set(leaf + KEY, key);
        Words.set(leaf + DELETED, 0);
        try {
            guard.store(leaf + LEFT, guard.allocate(LEFT_SLOT, AUXILIARY));
            guard.store(leaf + RIGHT, guard.allocate(RIGHT_SLOT, AUXILIARY));
        } catch (MemoryBudgetException full) {
            discardLeaf(guard, leaf);
            throw full;
        }
        return leaf;
    }

    private static void discardLeaf(Guard guard, long leaf) {
        for (long side = LEFT; side <= RIGHT; side += Long.BYTES) {
            long aux = guard.node(guard.peek(leaf + side));
            if (aux != NULL) {
                guard.discard(aux);
            }
        }
        guard.discard(leaf);
    }

    @Override
    public boolean remove(Guard guard, long key) {
        ValoisPath path = top(guard);
        // Step 1, the linearization point. A loser takes effect just after the winner, when the key was absent.
        if (!findFrom(guard, path, key) || !Words.compareAndSet(path.cell + DELETED, 0, 1)) {
            return false;
        }
        long cell = path.cell;
        long above = path.aux;
        guard.retire(unlink(guard, path));
        guard.retire(above);
        guard.retire(cell);
        return true;
    }

    /** Steps 2 to 4 for the path's cell. Returns the node that it shunted. That, the cell and p are still held. */
    private static long unlink(Guard guard, ValoisPath path) {
        long parentLink = path.link;
        long above = path.aux;
        long cell = path.cell;
        long right = guard.node(guard.protect(RIGHT_SLOT, cell + RIGHT));
        if (!path.start(guard, cell + LEFT, SHUNT_SLOTS).tryShunt(guard, right)) {
            long left = path.aux;
            guard.hold(LEFT_SLOT, left);
            path.start(guard, cell + RIGHT, SHUNT_SLOTS);
            while (!path.tryShunt(guard, left)) {
                if (path.cell == NULL) {
                    path.update(guard);
                } else {
                    path.descend(guard, LEFT);
                }
            }
        }
        long shunted = path.aux;
        guard.hold(LEFT_SLOT, shunted);
        guard.store(above + ValoisPath.NEXT, right, FLAG);
        path.update(guard);
        path.start(guard, parentLink, SHUNT_SLOTS);
        return shunted;
    }

    /**
     * Needs no stack: a search that ends in an empty subtree has shown that no key lies between its own and the least
     * at which it turned left, and the next search is for that.
     */
    @Override
    public void scan(Guard guard, Batch batch) {
        while (batch.room() > 0) {
            long last = Long.MAX_VALUE; // of the keys that would have made the same turns
            for (ValoisPath path = top(guard); path.cell != NULL && batch.position() <= last; ) {
                long found = Words.get(path.cell + KEY);
                if (batch.position() < found) {
                    last = Math.min(last, found - 1);
                    path.descend(guard, LEFT);
                } else if (batch.position() > found || isDeleted(path.cell) || batch.offer(found, 0)) {
                    path.descend(guard, RIGHT);
                } else {
                    return;
                }
            }
            batch.resumeAfter(last);
        }
    }

    /** Deletes the top cell until none is left. No left edge is walked twice, so that takes linear time. */
    @Override
    public void destroy(Guard guard) {
        ValoisPath path = top(guard);
        for (; path.cell != NULL; path = top(guard)) {
            long cell = path.cell;
            long above = path.aux;
            if (isDeleted(cell)) { // an Error stopped its deletion, and a second step 2 would make a cycle
                guard.store(above + ValoisPath.NEXT, guard.node(guard.peek(cell + RIGHT)), FLAG);
                top(guard); // step 4
            } else {
                guard.discard(unlink(guard, path));
            }
            guard.discard(above);
            guard.discard(cell);
        }
        guard.store(root, NULL);
        guard.discard(path.aux);
        guard.freeBlock(root);
    }
}
