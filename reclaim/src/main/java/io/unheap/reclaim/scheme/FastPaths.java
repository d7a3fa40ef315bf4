package io.unheap.reclaim.scheme;

/**
 * Which short cuts a guard may take instead of calling its {@link Reclaimer}. The guard copies them into final fields and
 * branches on those, because a virtual call on these paths would slow every scheme once a JVM had used several.
 *
 * <p>This is the one place where a scheme's work is done outside its own file. A short cut for reading or entering only
 * repeats the usual case of the reclaimer's own method, and {@code VIRTUAL} declines it.
 */
public record FastPaths(Reads reads, Entry entry, Links links) {
    /** How a node is protected. */
    public enum Reads {
        /** By a load alone. Only a pin of a {@linkplain Links#TAGGED tagged} link calls the reclaimer. */
        PLAIN,
        /** By storing the pointer in {@link Reclaimer#hazardSlots()} with no fence, if the link then still holds it. */
        HAZARD,
        /** By a load alone, if the clock is still at the last era of {@link Reclaimer#reservation()}. */
        ERA,
        /** By calling the reclaimer. */
        VIRTUAL
    }

    /** What entering takes, beyond publishing the presence. */
    public enum Entry {
        NOTHING,
        /** {@link Reservation#announce()}, with no fence. */
        ANNOUNCE,
        /** A call of the reclaimer. */
        VIRTUAL
    }

    /** How a link is written. */
    public enum Links {
        /** By a store or a CAS alone. */
        PLAIN,
        /** Likewise, with the link's tag bumped. Held nodes may be reused, so readers confirm what they read. */
        TAGGED,
        /** By calling the reclaimer, which also hears of references kept in plain words. */
        VIRTUAL
    }
}
