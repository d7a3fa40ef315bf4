package io.unheap.papers.skiplist;

import static io.unheap.memory.Pointers.NULL;

import io.unheap.algorithm.Batch;
import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.Need;
import io.unheap.algorithm.SetCore;
import io.unheap.collections.Progress;
import io.unheap.memory.Words;
import io.unheap.papers.list.ValoisCursor;
import io.unheap.papers.list.ValoisList;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Shape;
import java.util.function.ToIntFunction;

/**
 * Valois's skip list (1995, section 4.1): each level is one of his sorted lists. An insertion works from the bottom
 * up, and a deletion from the top down, one level at a time.
 *
 * <pre>
 * level 0:  the cells of {@link ValoisList}, flagged if they may have a tower
 * above:    0 header   8 next (link)   16 back (link)   24 down (link)   32 root (link to level 0)   40 key
 * </pre>
 *
 * The paper says no more than that. Our completion:
 *
 * <ul>
 *   <li>Level 0 alone says what is in the set, and has every linearization point. A search steps down from the last
 *       smaller key, which is a safe place to go on from even if it has been deleted.
 *   <li>As sketched, a deletion can pass a level before a slow insertion reaches it. The cell that arrives later would
 *       stay for good, and keep every node that its deleted root leads to. So an insertion looks at its root after each
 *       level, a deletion looks at the levels again after the root, and whichever comes second removes such orphans.
 *   <li>A key may be at an upper level more than once, in an old tower and a new one, so that neither waits for the
 *       other. The root link tells them apart.
 *   <li>A tower stops short if memory runs out.
 * </ul>
 *
 * <p>There are 16 levels, and one cell in four is promoted to the next.
 */
public final class ValoisSkipList implements SetCore {
    static final int LEVELS = 16;

    private static final Shape UPPER_CELL = Shape.of(4, 48);
    private static final long DOWN = Shape.link(2);
    private static final long ROOT = Shape.link(3);
    private static final long KEY = 40;

    private static final int ROOT_SLOT = ValoisCursor.SLOTS;
    private static final int BELOW_SLOT = ROOT_SLOT + 1;
    /** One slot for each level from 1 up, for the cell at which an insertion's search left that level. */
    private static final int PRED_SLOTS = BELOW_SLOT;

    static final int SLOTS = PRED_SLOTS + LEVELS;

    public static final Declaration<SetCore> DECLARATION = Declaration.<SetCore>of(
                    Progress.LOCK_FREE,
                    SLOTS,
                    (guard, options) -> new ValoisSkipList(guard, ValoisSkipList::randomHeight))
            .needs(Need.COUNTED_LINKS, ValoisCursor.WHY_COUNTED);

    /** Which upper cells with its key a search deletes on its way down. */
    private enum Deleting {
        NONE,
        ALL,
        ORPHANS
    }

    private final long heads;
    private final ToIntFunction<Guard> heights;

    ValoisSkipList(Guard guard, ToIntFunction<Guard> heights) {
        this.heads = ValoisCursor.newHead(guard, (long) LEVELS * Long.BYTES);
        this.heights = heights;
    }

    /** One cell in four reaches the next level. */
    private static int randomHeight(Guard guard) {
        return Math.min(LEVELS, 1 + Long.numberOfTrailingZeros(guard.nextRandom()) / 2);
    }

    long head(int level) {
        return heads + (long) level * Long.BYTES;
    }

    /**
     * Searches the upper levels, and returns a cursor at level 0 in front of the key's place. For each level from 1 to
     * below {@code height}, it holds the cell that it stepped down from, and leaves it in that scratch word.
     */
    private ValoisCursor descend(Guard guard, long key, int height, Deleting deleting) {
        ValoisCursor cursor = ValoisCursor.of(guard);
        long[] preds = guard.scratch();
        long start = NULL;
        for (int level = LEVELS - 1; level > 0; level--) {
            preds[level] = NULL;
            if (start == NULL && !ValoisCursor.isStarted(guard, head(level))) {
                continue;
            }
            boolean found = cursor.after(guard, head(level), start).findFrom(guard, KEY, key);
            long pred = cursor.preCell();
            start = pred == NULL ? NULL : guard.node(guard.protect(BELOW_SLOT, pred + DOWN));
            if (level < height) {
                guard.hold(PRED_SLOTS + level, pred);
                preds[level] = pred;
            }
            if (found && deleting != Deleting.NONE) {
                deleteUpperCells(guard, cursor, key, deleting);
            }
        }
        return cursor.after(guard, head(0), start);
    }

    private static void deleteUpperCells(Guard guard, ValoisCursor cursor, long key, Deleting deleting) {
        while (cursor.findFrom(guard, KEY, key)) {
            if (deleting == Deleting.ALL || ValoisCursor.isDeleted(guard.node(guard.peek(cursor.target() + ROOT)))) {
                cursor.tryDelete(guard);
                cursor.update(guard);
            } else {
                cursor.next(guard);
            }
        }
    }

    @Override
    public boolean add(Guard guard, long key) {
        int height = heights.applyAsInt(guard);
        long root = ValoisList.insert(guard, descend(guard, key, height, Deleting.NONE), key);
        if (root != NULL && height > 1 && ValoisCursor.tryFlag(guard, root)) {
            buildTower(guard, root, key, height);
        }
        return root != NULL;
    }

    private void buildTower(Guard guard, long root, long key, int height) {
        ValoisCursor cursor = ValoisCursor.of(guard);
        guard.hold(ROOT_SLOT, root);
        long below = root;
        for (int level = 1; level < height && ValoisCursor.tryStart(guard, head(level)) != NULL; level++) {
            guard.hold(BELOW_SLOT, below);
            long cell = ValoisCursor.tryNewCell(guard, UPPER_CELL);
            if (cell == NULL) {
                return;
            }
            Words.set(cell + KEY, key);
            guard.store(cell + DOWN, below);
            guard.store(cell + ROOT, root);
            cursor.after(guard, head(level), guard.scratch()[level]).findFrom(guard, KEY, key);
            while (!cursor.tryInsert(guard, cell)) {
                cursor.update(guard);
                cursor.findFrom(guard, KEY, key);
            }
            // Pairs with remove: either this read sees the root deleted, or the search there sees this cell.
            if (ValoisCursor.isDeleted(root)) {
                descend(guard, key, 0, Deleting.ORPHANS);
                return;
            }
            below = cell;
        }
    }

    @Override
    public boolean remove(Guard guard, long key) {
        ValoisCursor cursor = descend(guard, key, 0, Deleting.ALL);
        if (!ValoisList.delete(guard, cursor, key)) {
            return false;
        }
        if (ValoisCursor.isFlagged(guard, cursor.target())) {
            descend(guard, key, 0, Deleting.ORPHANS);
        }
        return true;
    }

    @Override
    public boolean contains(Guard guard, long key) {
        return descend(guard, key, 0, Deleting.NONE).findFrom(guard, ValoisCursor.ITEM, key);
    }

    @Override
    public void scan(Guard guard, Batch batch) {
        ValoisList.scanFrom(guard, descend(guard, batch.position(), 0, Deleting.NONE), batch);
    }

    @Override
    public void destroy(Guard guard) {
        for (int level = LEVELS - 1; level >= 0; level--) {
            ValoisCursor.discardAll(guard, head(level));
        }
        guard.freeBlock(heads);
    }
}
