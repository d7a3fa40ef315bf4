package io.unheap.papers.list;

import static io.unheap.memory.Pointers.NULL;
import static io.unheap.papers.list.ValoisCursor.ITEM;

import io.unheap.algorithm.Batch;
import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.Need;
import io.unheap.algorithm.SetCore;
import io.unheap.collections.Progress;
import io.unheap.memory.Words;
import io.unheap.reclaim.Guard;

/**
 * Valois's sorted lock-free list (1995, section 4.1) as a set. {@link ValoisCursor} has the nodes and the steps. The
 * static methods start from a cursor, for the hash table and the skip list.
 *
 * <p>The cell before a live auxiliary node is only ever replaced by an earlier one. So a search that has passed only
 * smaller keys, deleted or not, is still in front of its key's place, and never starts again.
 *
 * <p>The reference counting that it relies on is Valois's as corrected by Michael and Scott (1995).
 */
public final class ValoisList implements SetCore {
    public static final Declaration<SetCore> DECLARATION = Declaration.<SetCore>of(
                    Progress.LOCK_FREE, ValoisCursor.SLOTS, (guard, options) -> new ValoisList(guard))
            .needs(Need.COUNTED_LINKS, ValoisCursor.WHY_COUNTED);

    final long head;

    ValoisList(Guard guard) {
        head = ValoisCursor.newHead(guard, 64);
    }

    /** Insert (Figure 12). Returns the new cell, still held, or null if the key is present. */
    public static long insert(Guard guard, ValoisCursor cursor, long key) {
        return insert(guard, cursor, key, NULL);
    }

    /** Insert, on a list that may not be started. The cell comes first, so that a refusal leaves the list as it was. */
    public static long startAndInsert(Guard guard, long head, long key) {
        long cell = NULL;
        if (!ValoisCursor.isStarted(guard, head)) {
            cell = ValoisCursor.newCell(guard, key);
            if (ValoisCursor.tryStart(guard, head) == NULL) {
                ValoisCursor.discardCell(guard, cell);
                return guard.orRefuse(NULL);
            }
        }
        return insert(guard, ValoisCursor.of(guard).first(guard, head), key, cell);
    }

    private static long insert(Guard guard, ValoisCursor cursor, long key, long readyCell) {
        long cell = readyCell;
        for (; !cursor.findFrom(guard, ITEM, key); cursor.update(guard)) {
            if (cell == NULL) {
                cell = ValoisCursor.newCell(guard, key);
            }
            if (cursor.tryInsert(guard, cell)) {
                return cell;
            }
        }
        if (cell != NULL) {
            ValoisCursor.discardCell(guard, cell);
        }
        return NULL;
    }

    /** Delete (Figure 13). Returns whether the key was present, and then leaves the cursor on its cell. */
    public static boolean delete(Guard guard, ValoisCursor cursor, long key) {
        for (; cursor.findFrom(guard, ITEM, key); cursor.update(guard)) {
            if (cursor.tryDelete(guard)) {
                return true;
            }
        }
        return false;
    }

    /** Offers the batch each key from its position on. */
    public static void scanFrom(Guard guard, ValoisCursor cursor, Batch batch) {
        for (; cursor.target() != NULL; cursor.next(guard)) {
            long key = Words.get(cursor.target() + ITEM);
            // A step from a deleted cell can land on a smaller key that was inserted since.
            if (key >= batch.position() && !batch.offer(key, 0)) {
                return;
            }
        }
        batch.finish();
    }

    private ValoisCursor first(Guard guard) {
        return ValoisCursor.of(guard).first(guard, head);
    }

    @Override
    public boolean add(Guard guard, long key) {
        return insert(guard, first(guard), key) != NULL;
    }

    @Override
    public boolean remove(Guard guard, long key) {
        return delete(guard, first(guard), key);
    }

    @Override
    public boolean contains(Guard guard, long key) {
        return first(guard).findFrom(guard, ITEM, key);
    }

    @Override
    public void scan(Guard guard, Batch batch) {
        scanFrom(guard, first(guard), batch);
    }

    @Override
    public void destroy(Guard guard) {
        ValoisCursor.discardAll(guard, head);
        guard.freeBlock(head);
    }
}
