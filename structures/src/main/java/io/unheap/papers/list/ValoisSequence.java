package io.unheap.papers.list;

import static io.unheap.memory.Pointers.NULL;
import static io.unheap.papers.list.ValoisCursor.ITEM;

import io.unheap.algorithm.Batch;
import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.Need;
import io.unheap.algorithm.Scannable;
import io.unheap.collections.Progress;
import io.unheap.memory.Words;
import io.unheap.reclaim.Guard;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * Valois's unsorted list (1995, section 3), with cursors that outlive an operation. Between operations a cursor is a
 * <em>bookmark</em>: a block of three links, whose counts keep its nodes. The list owns every bookmark, so teardown
 * frees those of open cursors too. A closed cursor's bookmark serves the next one.
 */
public final class ValoisSequence implements Scannable {
    public static final Declaration<ValoisSequence> DECLARATION = Declaration.of(
                    Progress.LOCK_FREE, ValoisCursor.SLOTS, (guard, options) -> new ValoisSequence(guard))
            .needs(Need.COUNTED_LINKS, ValoisCursor.WHY_COUNTED);

    private final long head;
    private final Queue<Long> bookmarks = new ConcurrentLinkedQueue<>();
    private final Queue<Long> spareBookmarks = new ConcurrentLinkedQueue<>();

    private ValoisSequence(Guard guard) {
        head = ValoisCursor.newHead(guard, 64);
    }

    ValoisCursor first(Guard guard) {
        return ValoisCursor.of(guard).first(guard, head);
    }

    /** Returns a bookmark at the first item. */
    long open(Guard guard) {
        Long bookmark = spareBookmarks.poll();
        if (bookmark == null) {
            bookmark = guard.allocateBlock(ValoisCursor.SAVED_BYTES);
            bookmarks.add(bookmark);
        }
        first(guard).save(guard, bookmark);
        return bookmark;
    }

    ValoisCursor at(Guard guard, long bookmark) {
        return ValoisCursor.of(guard).restore(guard, head, bookmark);
    }

    void release(Guard guard, long bookmark) {
        ValoisCursor.forget(guard, bookmark);
        spareBookmarks.add(bookmark);
    }

    /** Deletes the first item, and returns whether there was one. */
    boolean deleteFirst(Guard guard) {
        for (ValoisCursor cursor = first(guard); cursor.target() != NULL; cursor.update(guard)) {
            if (cursor.tryDelete(guard)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public long size(Guard guard) {
        long size = 0;
        for (ValoisCursor cursor = first(guard); cursor.next(guard); ) {
            size++;
        }
        return size;
    }

    @Override
    public void scan(Guard guard, Batch batch) {
        for (ValoisCursor cursor = first(guard); cursor.target() != NULL; cursor.next(guard)) {
            batch.add(Words.get(cursor.target() + ITEM), 0);
        }
        batch.finish();
    }

    @Override
    public void destroy(Guard guard) {
        for (Long bookmark; (bookmark = bookmarks.poll()) != null; ) {
            ValoisCursor.forget(guard, bookmark);
            guard.freeBlock(bookmark);
        }
        spareBookmarks.clear();
        ValoisCursor.discardAll(guard, head);
        guard.freeBlock(head);
    }
}
