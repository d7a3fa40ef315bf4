package io.unheap.algorithm;

import io.unheap.reclaim.Guard;

/** A map algorithm. */
public interface MapCore extends Scannable {
    /** Returns whether a key is present, leaving its value in {@link Results}. */
    boolean get(Guard guard, long key);

    /** Applies a change atomically. Returns whether the key was present, leaving the value it had in {@link Results}. */
    boolean update(Guard guard, Change change, long key, long operand, long expected);

    /** Looks up each key, and returns how many are present. The arrays may be one and the same. */
    default int getAll(Guard guard, long[] keys, long[] values, long fallback) {
        int present = 0;
        for (int i = 0; i < keys.length; i++) {
            boolean found = get(guard, keys[i]);
            values[i] = found ? Results.value(guard) : fallback;
            present += found ? 1 : 0;
        }
        return present;
    }
}
