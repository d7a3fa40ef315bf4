package io.unheap.papers.llsc;

import io.unheap.memory.Words;
import io.unheap.parts.Offsets;
import io.unheap.reclaim.Guard;

/**
 * LL/SC on a pointer to {@link LlscNodes}, from a one-word CAS: Figures 5 and 10 of Doherty, Herlihy, Luchangco and Moir
 * (2004). Comments give the paper's line numbers.
 *
 * <pre>
 * location:  0 ptr0   8 ptr1   16 entry
 * entry:     [ version, 40 bits ] [ count, 24 bits ]
 * </pre>
 *
 * The version's parity says which pointer is current. Changes strictly alternate between installing a node in the other
 * pointer and raising the version. The count is of the pins on the current node.
 *
 * <p>Figure 10 frees the node when a store fails. That is left to the caller here, since a queue's node is live.
 */
public final class Location {
    static final int BYTES = 32;

    private static final long ENTRY = 16;
    private static final int COUNT_BITS = 24;
    private static final long COUNT_MASK = (1L << COUNT_BITS) - 1;
    /** The scratch word for the paper's {@code myver}. */
    private static final int MY_VERSION = 0;

    private final long address;
    private final long entry;

    /** Sets up zeroed memory with a current node and its predecessor. */
    Location(Guard guard, long address, long node) {
        this.address = address;
        this.entry = address + ENTRY;
        Words.set(pointer(0), Offsets.of(guard, node));
        Words.set(pointer(1), Words.get(node + LlscNodes.PRED));
    }

    /** Pins and returns the current node. Take {@link #linkedVersion} next, and end with a store or an unlink. */
    public long loadLinked(Guard guard) {
        while (true) {
            long seen = Words.getAcquire(entry); // L2
            if ((seen & COUNT_MASK) == COUNT_MASK) {
                throw new IllegalStateException("At most " + COUNT_MASK + " loads can be outstanding on one value");
            }
            long node = guard.node(Words.getAcquire(pointer(versionOf(seen)))); // L4
            if (Words.compareAndSet(entry, seen, seen + 1)) { // L5: linearization point
                guard.scratch()[MY_VERSION] = versionOf(seen); // L3
                return node;
            }
        }
    }

    /** Returns the version that this guard's last load saw. */
    public static long linkedVersion(Guard guard) {
        return guard.scratch()[MY_VERSION];
    }

    /** Ends a load by trying to make {@code node}, whose predecessor is {@code linked}, current. */
    boolean storeConditional(Guard guard, long linked, long version, long node) {
        long pred = Words.get(linked + LlscNodes.PRED); // S3
        boolean installed = Words.compareAndSet(pointer(version + 1), pred, Offsets.of(guard, node)); // S4
        for (long seen = Words.getAcquire(entry); versionOf(seen) == version; seen = Words.getAcquire(entry)) { // S6
            if (Words.compareAndSet(entry, seen, (version + 1) << COUNT_BITS)) { // S7: the winner's linearization point
                LlscNodes.transfer(linked, seen & COUNT_MASK); // S8
            }
        }
        LlscNodes.release(guard, linked); // S9
        return installed;
    }

    /** Ends a load without storing. */
    public void unlink(Guard guard, long linked, long version) {
        for (long seen = Words.getAcquire(entry); versionOf(seen) == version; seen = Words.getAcquire(entry)) { // U1
            if (Words.compareAndSet(entry, seen, seen - 1)) { // U2
                return;
            }
        }
        LlscNodes.release(guard, linked); // U3
    }

    /** Returns how many stores have taken effect, modulo the version's range. */
    public long version() {
        return versionOf(Words.getAcquire(entry));
    }

    /** Returns how many stores lie between two versions, which is negative if {@code to} is the earlier. */
    public static long distance(long from, long to) {
        return (to - from) << COUNT_BITS >> COUNT_BITS;
    }

    /** Returns the current node, while nobody else is inside. */
    long current(Guard guard) {
        return guard.node(Words.get(pointer(version())));
    }

    private long pointer(long version) {
        return address + (version & 1) * Long.BYTES;
    }

    private static long versionOf(long entry) {
        return entry >>> COUNT_BITS;
    }
}
