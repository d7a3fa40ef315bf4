package io.unheap.collections;

import java.util.function.LongConsumer;

/**
 * A lock-free list of {@code long} values in an order that its users choose, read and changed through cursors (Valois,
 * 1995). Any number of threads may insert and delete anywhere, each with cursors of its own. Values may repeat.
 *
 * <pre>{@code
 * try (LongCursorList.Cursor cursor = list.cursor()) {
 *     while (true) {                                  // insert 42, keeping the list sorted
 *         if (!cursor.isAtEnd() && cursor.value() < 42) {
 *             cursor.next();
 *         } else if (cursor.tryInsert(42)) {
 *             break;
 *         } else {
 *             cursor.update();                        // another thread changed this place: look again
 *         }
 *     }
 * }
 * }</pre>
 *
 * Closing the list closes its cursors and frees what they hold.
 */
public interface LongCursorList extends NativeCollection {
    /**
     * Opens a cursor at the first item, or at the end if there is none.
     *
     * @throws io.unheap.memory.MemoryBudgetException if there is no room for it. Opening one in place of a closed one
     *     needs none.
     */
    Cursor cursor();

    /** Passes each value to {@code action}, in the list's order. It copies them all to the heap first. */
    void forEach(LongConsumer action);

    /**
     * A position in the list: an item, or the end. It becomes <em>invalid</em> when another cursor inserts just before
     * its position, or deletes its item. An invalid cursor still reads its item and moves on, but cannot insert or
     * delete until it has moved or been updated.
     *
     * <p>A cursor keeps its item in memory, and can keep whatever is deleted beside it later, so do not leave
     * one idle for long. It may pass from thread to thread, but a call that overlaps another throws {@link
     * IllegalStateException}. So does every method but {@link #close()} once the cursor, its list or its engine is
     * closed.
     */
    interface Cursor extends AutoCloseable {
        /** Moves to the first item, or to the end if there is none. */
        void first();

        /** Moves to the next item, or from the last to the end. Returns false, and stays, if it was at the end. */
        boolean next();

        /** Makes the cursor valid. If it was not, it moves to what is in its place now: a new item or a later one. */
        void update();

        /** Returns whether the cursor is at the end, where there is no item. */
        boolean isAtEnd();

        /**
         * Returns the item's value, even if the item has been deleted since the cursor came to it.
         *
         * @throws java.util.NoSuchElementException at the end
         */
        long value();

        /**
         * Inserts a value just before the cursor's position and moves to it. Returns false, and changes nothing, if the
         * cursor is invalid.
         *
         * @throws io.unheap.memory.MemoryBudgetException if there is no room
         */
        boolean tryInsert(long value);

        /**
         * Deletes the item and moves to what follows. Returns false, and changes nothing, if the cursor is invalid.
         *
         * @throws java.util.NoSuchElementException at the end
         */
        boolean tryDelete();

        /** Lets go of the position. It never waits, and may be repeated or called from any thread. */
        @Override
        void close();
    }
}
