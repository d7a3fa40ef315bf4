package io.unheap.memory;

/**
 * A value of several words with ideal load-linked and store-conditional: a store succeeds if and only if no other has
 * succeeded since the load, even one of an equal value. It is lock-free, for any number of threads. It keeps two copies
 * of the value, and at most three more for each load that is outstanding, however long that lasts.
 *
 * <pre>{@code
 * try (LlscVariable.Link link = range.newLink()) {
 *     do {
 *         link.loadLinked(bounds);
 *         bounds[0]++;
 *         bounds[1]++;
 *     } while (!link.storeConditional(bounds));
 * }
 * }</pre>
 *
 * These interfaces are for calling, not for implementing. An array whose length is not {@link #words()} is refused with
 * {@link IllegalArgumentException}. After the variable or its engine is closed, every method but {@code words} and
 * {@code close} throws {@link IllegalStateException}.
 */
public interface LlscVariable extends AutoCloseable {
    /** Returns the length of the value. */
    int words();

    /** Copies the value, atomically. */
    void read(long[] into);

    /** Returns a new link. Keep it and use it again: loads and stores then cost no heap. */
    Link newLink();

    /** Returns the memory to the engine, as soon as calls under way have ended. It waits for no call, and may be repeated. */
    @Override
    void close();

    /** Room for one outstanding load. Threads may pass it on; a call that overlaps another throws. */
    interface Link extends AutoCloseable {
        /** Copies the value, atomically, and makes this the outstanding load in place of any earlier one. */
        void loadLinked(long[] into);

        /**
         * Ends the outstanding load, and stores a value if no store has succeeded since. Returns whether it did.
         *
         * @throws IllegalStateException if no load is outstanding
         * @throws MemoryBudgetException if there is no room for the copy; the load is then still outstanding
         */
        boolean storeConditional(long[] value);

        /** Returns whether a load is outstanding, and no store has succeeded since. */
        boolean validate();

        /** Ends the outstanding load, if there is one, without storing. */
        void unlink();

        /** Unlinks, and ends the use of this link. It may be repeated. */
        @Override
        void close();
    }
}
