package io.unheap.algorithm;

import io.unheap.reclaim.Guard;

/** A set algorithm. */
public interface SetCore extends Scannable {
    /** Adds a key, and returns whether it was absent. */
    boolean add(Guard guard, long key);

    /** Removes a key, and returns whether it was present. */
    boolean remove(Guard guard, long key);

    /** Returns whether a key is present. */
    boolean contains(Guard guard, long key);
}
