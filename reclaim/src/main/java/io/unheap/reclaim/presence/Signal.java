package io.unheap.reclaim.presence;

/** The bits by which other threads get the attention of a record's holder. Any of them takes it off the fast path. */
final class Signal {
    /** Another thread is working on the record, so its holder must use a spare. */
    static final int CLAIMED = 1;
    /** A gate or the domain is closing, and may be waiting for this operation to end. */
    static final int CLOSING = 2;
    /** Drop stale protections at the next entry, and take a lower number if one is free. */
    static final int TIDY = 4;
    /** Never cleared: the domain is closed. */
    static final int CLOSED = 8;
    /** Never cleared: the record is a spare, given back after each operation. */
    static final int SPARE = 16;
    /** Never cleared: the record has left the roster, or is about to. It stays claimed too. */
    static final int REMOVED = 32;
    /** Cleared on entry: whoever finds it still set knows that the record has not been used since. */
    static final int UNUSED = 64;
    /** Cleared on entry and exit: a sweep has waited in vain for this operation. */
    static final int STALLED = 128;

    private Signal() {}
}
