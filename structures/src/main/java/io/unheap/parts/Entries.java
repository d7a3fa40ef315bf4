package io.unheap.parts;

import io.unheap.reclaim.Guard;
import java.util.Arrays;

/** A guard's private buffer of pairs, in which a frozen node's contents are edited before they go into a new node. */
public final class Entries {
    private long[] keys = new long[128];
    private long[] values = new long[128];
    private int size;

    /** Returns the guard's buffer, emptied. */
    public static Entries cleared(Guard guard) {
        Entries entries = guard.attachment(Entries.class, Entries::new);
        entries.size = 0;
        return entries;
    }

    /** Returns the number of pairs. */
    public int size() {
        return size;
    }

    /** Returns a pair's key. */
    public long key(int index) {
        return keys[index];
    }

    /** Returns a pair's value. */
    public long value(int index) {
        return values[index];
    }

    /** Appends a pair. */
    public void add(long key, long value) {
        if (size == keys.length) {
            values = Arrays.copyOf(values, 2 * size);
            keys = Arrays.copyOf(keys, 2 * size); // last, since its length speaks for both
        }
        keys[size] = key;
        values[size++] = value;
    }

    /** Overwrites a pair. */
    public void set(int index, long key, long value) {
        keys[index] = key;
        values[index] = value;
    }

    /** Removes a pair, and moves the last into its place. */
    public void swapOut(int index) {
        size--;
        set(index, keys[size], values[size]);
    }

    /** Exchanges two pairs. */
    public void swap(int first, int second) {
        long key = keys[first];
        long value = values[first];
        set(first, keys[second], values[second]);
        set(second, key, value);
    }

    /** Returns the index of a key, or -1. */
    public int indexOf(long key) {
        for (int i = 0; i < size; i++) {
            if (keys[i] == key) {
                return i;
            }
        }
        return -1;
    }
}
