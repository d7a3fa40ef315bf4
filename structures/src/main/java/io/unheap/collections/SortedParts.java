package io.unheap.collections;

import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.Spliterator;
import org.jspecify.annotations.Nullable;

/** The keys, values and entries of a sorted view: {@link MapParts} that know their order. */
final class SortedParts {
    private static final int SORTED_SET = Spliterator.DISTINCT | Spliterator.ORDERED | Spliterator.SORTED;

    private SortedParts() {}

    static <K, V> Collection<V> values(ConcurrentView<K, V> map) {
        return new MapParts.Values<>(map) {
            @Override
            public Spliterator<V> spliterator() {
                return new ViewSpliterator<>(this, Spliterator.ORDERED);
            }
        };
    }

    static <K, V> Set<Map.Entry<K, V>> entries(ConcurrentView<K, V> map, Comparator<K> order) {
        return new MapParts.Entries<>(map) {
            @Override
            public Spliterator<Map.Entry<K, V>> spliterator() {
                return new ViewSpliterator<>(this, SORTED_SET, Map.Entry.comparingByKey(order));
            }
        };
    }

    static final class SortedKeys<K, V> extends MapParts.Keys<K, V> implements NavigableSet<K> {
        private final NavigableView<K, V> map;

        /** The two arguments are the same map. */
        SortedKeys(ConcurrentView<K, V> view, NavigableView<K, V> map) {
            super(view);
            this.map = map;
        }

        @Override
        public Spliterator<K> spliterator() {
            return new ViewSpliterator<>(this, SORTED_SET, comparator());
        }

        // The inherited two test for emptiness and then poll, so they return null if another thread comes between.

        @Override
        public K removeFirst() {
            return NavigableView.existing(pollFirst());
        }

        @Override
        public K removeLast() {
            return NavigableView.existing(pollLast());
        }

        @Override
        public @Nullable K lower(K key) {
            return map.lowerKey(key);
        }

        @Override
        public @Nullable K floor(K key) {
            return map.floorKey(key);
        }

        @Override
        public @Nullable K ceiling(K key) {
            return map.ceilingKey(key);
        }

        @Override
        public @Nullable K higher(K key) {
            return map.higherKey(key);
        }

        @Override
        public K first() {
            return map.firstKey();
        }

        @Override
        public @Nullable K pollFirst() {
            return map.poll(true, Found::key);
        }

        @Override
        public K last() {
            return map.lastKey();
        }

        @Override
        public @Nullable K pollLast() {
            return map.poll(false, Found::key);
        }

        @Override
        public NavigableSet<K> subSet(K from, boolean fromInclusive, K to, boolean toInclusive) {
            return map.subMap(from, fromInclusive, to, toInclusive).keySet();
        }

        @Override
        public NavigableSet<K> subSet(K from, K to) {
            return map.subMap(from, to).keySet();
        }

        @Override
        public NavigableSet<K> headSet(K to, boolean inclusive) {
            return map.headMap(to, inclusive).keySet();
        }

        @Override
        public NavigableSet<K> headSet(K to) {
            return map.headMap(to).keySet();
        }

        @Override
        public NavigableSet<K> tailSet(K from, boolean inclusive) {
            return map.tailMap(from, inclusive).keySet();
        }

        @Override
        public NavigableSet<K> tailSet(K from) {
            return map.tailMap(from).keySet();
        }

        @Override
        public NavigableSet<K> descendingSet() {
            return map.descendingKeySet();
        }

        @Override
        public Iterator<K> descendingIterator() {
            return descendingSet().iterator();
        }

        @Override
        public @Nullable Comparator<? super K> comparator() {
            return map.comparator();
        }
    }
}
