package io.unheap.os;

import java.util.BitSet;

/** Which CPUs the calling thread may run on. */
public final class Affinity {
    private static final int MASK_WORDS = 16;

    private Affinity() {}

    /** Returns the CPUs allowed to this thread, or an empty set where the system cannot tell. */
    public static BitSet allowed() {
        long[] mask = new long[MASK_WORDS];
        boolean known = Libc.AVAILABLE && Libc.sched_getaffinity(0, (long) MASK_WORDS * Long.BYTES, mask) == 0;
        return known ? BitSet.valueOf(mask) : new BitSet();
    }

    /** Confines this thread to the given CPUs, and returns whether that worked. */
    public static boolean confine(BitSet cpus) {
        long[] mask = cpus.toLongArray();
        return Libc.AVAILABLE && Libc.sched_setaffinity(0, (long) mask.length * Long.BYTES, mask) == 0;
    }
}
