package io.unheap.collections;

import java.util.Comparator;
import java.util.Map;
import java.util.NavigableSet;
import java.util.NoSuchElementException;
import java.util.SequencedSet;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the sorted views share: all of {@code NavigableMap}, from two searches and a few ways to narrow the range. The
 * abstract methods go by the native map's own order, and the others turn them round for a descending view.
 */
interface NavigableView<K, V> extends ConcurrentNavigableMap<K, V> {
    boolean isDescending();

    /** Returns the native map's order. */
    Comparator<K> keyOrder();

    /** Returns the entry of this view that is next to a key, above it or below it. */
    @Nullable
    Found<K, V> nearest(K key, boolean above, boolean inclusive);

    /** Returns the entry of this view with the least key, or with the greatest. */
    @Nullable
    Found<K, V> end(boolean least);

    /** Returns the part of this view from a key upwards. */
    NavigableView<K, V> from(K low, boolean inclusive);

    /** Returns the part of this view from a key downwards. */
    NavigableView<K, V> upTo(K high, boolean inclusive);

    NavigableView<K, V> between(K low, boolean lowInclusive, K high, boolean highInclusive);

    /** Returns the order in which this view iterates. */
    default Comparator<K> viewOrder() {
        return isDescending() ? keyOrder().reversed() : keyOrder();
    }

    /** Removes this view's first or last entry. It is decoded before that, so a failure to decode it changes nothing. */
    default <T> @Nullable T poll(boolean first, Function<Found<K, V>, T> part) {
        for (Found<K, V> found; (found = end(first != isDescending())) != null; ) {
            T result = part.apply(found);
            if (found.remove()) {
                return result;
            }
        }
        return null;
    }

    static <K> K existing(@Nullable K key) {
        if (key == null) {
            throw new NoSuchElementException("The map is empty");
        }
        return key;
    }

    private @Nullable K keyOf(@Nullable Found<K, V> found) {
        return found == null ? null : found.key();
    }

    private Map.@Nullable Entry<K, V> entryOf(@Nullable Found<K, V> found) {
        return found == null ? null : snapshot(found);
    }

    private Map.Entry<K, V> snapshot(Found<K, V> found) {
        return Map.entry(found.key(), found.value());
    }

    @Override
    default Map.@Nullable Entry<K, V> lowerEntry(K key) {
        return entryOf(nearest(key, isDescending(), false));
    }

    @Override
    default @Nullable K lowerKey(K key) {
        return keyOf(nearest(key, isDescending(), false));
    }

    @Override
    default Map.@Nullable Entry<K, V> floorEntry(K key) {
        return entryOf(nearest(key, isDescending(), true));
    }

    @Override
    default @Nullable K floorKey(K key) {
        return keyOf(nearest(key, isDescending(), true));
    }

    @Override
    default Map.@Nullable Entry<K, V> ceilingEntry(K key) {
        return entryOf(nearest(key, !isDescending(), true));
    }

    @Override
    default @Nullable K ceilingKey(K key) {
        return keyOf(nearest(key, !isDescending(), true));
    }

    @Override
    default Map.@Nullable Entry<K, V> higherEntry(K key) {
        return entryOf(nearest(key, !isDescending(), false));
    }

    @Override
    default @Nullable K higherKey(K key) {
        return keyOf(nearest(key, !isDescending(), false));
    }

    @Override
    default Map.@Nullable Entry<K, V> firstEntry() {
        return entryOf(end(!isDescending()));
    }

    @Override
    default K firstKey() {
        return existing(keyOf(end(!isDescending())));
    }

    @Override
    default Map.@Nullable Entry<K, V> pollFirstEntry() {
        return poll(true, this::snapshot);
    }

    @Override
    default Map.@Nullable Entry<K, V> lastEntry() {
        return entryOf(end(isDescending()));
    }

    @Override
    default K lastKey() {
        return existing(keyOf(end(isDescending())));
    }

    @Override
    default Map.@Nullable Entry<K, V> pollLastEntry() {
        return poll(false, this::snapshot);
    }

    @Override
    default NavigableView<K, V> subMap(K from, boolean fromInclusive, K to, boolean toInclusive) {
        return isDescending()
                ? between(to, toInclusive, from, fromInclusive)
                : between(from, fromInclusive, to, toInclusive);
    }

    @Override
    default NavigableView<K, V> subMap(K from, K to) {
        return subMap(from, true, to, false);
    }

    @Override
    default NavigableView<K, V> headMap(K to, boolean inclusive) {
        return isDescending() ? from(to, inclusive) : upTo(to, inclusive);
    }

    @Override
    default NavigableView<K, V> headMap(K to) {
        return headMap(to, false);
    }

    @Override
    default NavigableView<K, V> tailMap(K from, boolean inclusive) {
        return isDescending() ? upTo(from, inclusive) : from(from, inclusive);
    }

    @Override
    default NavigableView<K, V> tailMap(K from) {
        return tailMap(from, true);
    }

    /** Null stands for the natural order, which lets a stream skip sorting. */
    @Override
    default @Nullable Comparator<? super K> comparator() {
        Comparator<K> order = viewOrder();
        return order.equals(Comparator.naturalOrder()) ? null : order;
    }

    @Override
    default NavigableSet<K> navigableKeySet() {
        return keySet();
    }

    @Override
    default NavigableSet<K> descendingKeySet() {
        return descendingMap().keySet();
    }

    @Override
    default SequencedSet<K> sequencedKeySet() {
        return keySet();
    }
}
