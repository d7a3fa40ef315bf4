package io.unheap.collections;

/** An entry as a view read it from its map, and the writes that succeed only if the map still holds just that. */
interface Found<K, V> {
    K key();

    /** Returns the value. The caller may change that object without affecting the writes below. */
    V value();

    /** Replaces the value unless it has changed, and returns whether it did. */
    boolean replace(V value);

    /** Removes the entry unless it has changed, and returns whether it did. */
    boolean remove();
}
