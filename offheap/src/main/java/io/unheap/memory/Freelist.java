package io.unheap.memory;

/**
 * A lock-free pool of equal blocks that can grow and shrink, for any number of threads. Getting and putting never
 * allocate, and a stalled thread keeps only a few blocks from being reused or freed.
 *
 * <p>A block that is put back becomes available only after two later blocks have been taken, so the list owns two
 * blocks beyond its {@link #capacity()}. While no call is under way, at least the capacity can be out at once. While
 * others are, a block may be held up, and {@link Lease#get()} can fail although a put has returned.
 *
 * <p>These interfaces are for calling, not for implementing. After the list or its engine is closed, every method but
 * {@code words} and {@code close} throws {@link IllegalStateException}.
 */
public interface Freelist extends AutoCloseable {
    /** Returns the length of a block. */
    int words();

    /** Returns the number of expansions, less the number of contractions. */
    long capacity();

    /**
     * Allocates one more block.
     *
     * @throws MemoryBudgetException if there is no room
     */
    void expand();

    /** Returns one available block to the engine. Returns false if there is none, or if the capacity is 0. */
    boolean contract();

    /** Returns a new lease. Keep it and use it again: gets and puts then cost no heap. */
    Lease newLease();

    /** Frees every block, even those that are out, once calls under way have ended. It waits for no call, and may be repeated. */
    @Override
    void close();

    /**
     * Room for one block that is out. Threads may pass it on. A call throws {@link IllegalStateException} if it overlaps
     * another, if it needs a block and the lease has none, or if it gets a second one.
     */
    interface Lease extends AutoCloseable {
        /** Takes a block, and returns false if none is available. It holds what its last user left, or zeros. */
        boolean get();

        /** Returns a word of the block. */
        long read(int index);

        /** Sets a word of the block. */
        void write(int index, long value);

        /** Gives the block back. */
        void put();

        /** Gives back the block, if there is one, and ends the use of this lease. It may be repeated. */
        @Override
        void close();
    }
}
