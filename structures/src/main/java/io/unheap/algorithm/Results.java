package io.unheap.algorithm;

import io.unheap.reclaim.Guard;

/** Where a core leaves what it found: the last two scratch words of the guard. The rest are the core's own. */
public final class Results {
    private static final int KEY = Guard.SCRATCH_WORDS - 2;
    private static final int VALUE = Guard.SCRATCH_WORDS - 1;

    private Results() {}

    /** Leaves a value, and returns true. */
    public static boolean found(Guard guard, long value) {
        guard.scratch()[VALUE] = value;
        return true;
    }

    /** Leaves an entry, and returns true. */
    public static boolean found(Guard guard, long key, long value) {
        guard.scratch()[KEY] = key;
        return found(guard, value);
    }

    /** Returns the key last left. */
    public static long key(Guard guard) {
        return guard.scratch()[KEY];
    }

    /** Returns the value last left. */
    public static long value(Guard guard) {
        return guard.scratch()[VALUE];
    }
}
