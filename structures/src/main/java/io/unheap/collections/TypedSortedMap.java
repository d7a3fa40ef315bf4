package io.unheap.collections;

import java.util.concurrent.ConcurrentNavigableMap;

/**
 * What {@link SortedBytesMap#asSortedMap} returns: a {@code ConcurrentNavigableMap} that can also select keys by their
 * beginning.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
public sealed interface TypedSortedMap<K, V> extends ConcurrentNavigableMap<K, V> permits SortedCodecMapView {
    /**
     * Returns the live sub-map of the keys that begin with {@code leading}.
     *
     * <ul>
     *   <li>For {@linkplain OrderedCodec#tuple tuples}, give the first few parts. Each must match in full.
     *   <li>For strings or byte arrays, give one string or array. The keys that start with it match.
     *   <li>For a {@linkplain OrderedCodec#map type of your own}, give a prefix of what it is stored as.
     * </ul>
     *
     * With no argument, every key matches.
     *
     * @throws ClassCastException if an argument is of the wrong type
     * @throws IllegalArgumentException if there are too many arguments, or the keys are plain numbers
     */
    ConcurrentNavigableMap<K, V> prefixMap(Object... leading);
}
