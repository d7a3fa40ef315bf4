package io.unheap.collections;

import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.function.LongConsumer;

/** A set in which every {@code long} is a legal key. */
public interface LongSet extends NativeCollection {
    /** Adds a key, and returns whether it was absent. */
    boolean add(long key);

    /** Removes a key, and returns whether it was present. */
    boolean remove(long key);

    /** Returns whether a key is present. */
    boolean contains(long key);

    /** Passes each key to {@code action}, in no promised order. */
    void forEach(LongConsumer action);

    /** Returns a weakly consistent iterator, which holds no native memory. It supports {@code remove}. */
    PrimitiveIterator.OfLong iterator();

    /** Returns a live, boxing view. */
    default Set<Long> asSet() {
        return new SetView(this);
    }
}
