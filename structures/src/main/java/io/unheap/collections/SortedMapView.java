package io.unheap.collections;

import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.Map;
import java.util.NavigableSet;
import java.util.NoSuchElementException;
import java.util.SequencedSet;
import java.util.Set;
import java.util.Spliterator;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A range of a {@link LongSortedMap}, in either direction, as a {@code ConcurrentNavigableMap}. */
final class SortedMapView extends MapView implements ConcurrentNavigableMap<Long, Long> {
    private static final int SORTED_SET = Spliterator.DISTINCT | Spliterator.ORDERED | Spliterator.SORTED;

    private final LongSortedMap map;
    private final KeyRange range;
    private final boolean descending;

    SortedMapView(LongSortedMap map, KeyRange range, boolean descending) {
        super(map);
        this.map = map;
        this.range = range;
        this.descending = descending;
    }

    private SortedMapView within(KeyRange narrower) {
        return new SortedMapView(map, narrower, descending);
    }

    @Override
    boolean covers(long key) {
        return range.contains(key);
    }

    @Override
    EntryCursor cursor() {
        if (range.isEmpty()) {
            return map.cursor(1, 0);
        }
        return descending
                ? map.descendingCursor(range.greatest(), range.least())
                : map.cursor(range.least(), range.greatest());
    }

    @Override
    public boolean isEmpty() {
        return firstEntry() == null;
    }

    @Override
    public int size() {
        if (range.equals(KeyRange.ALL)) {
            return super.size();
        }
        return range.isEmpty()
                ? 0
                : saturated(map.scan(range.least(), range.greatest(), Integer.MAX_VALUE, (key, value) -> {}));
    }

    @Override
    public void clear() {
        for (EntryCursor cursor = cursor(); cursor.next(); ) {
            delete(cursor.key());
        }
    }

    /** Finds the entry next to a key, going forwards or backwards in this view's order. */
    private Map.@Nullable Entry<Long, Long> nearest(long key, boolean forwards, boolean inclusive) {
        boolean up = forwards != descending;
        if (range.isEmpty() || (!inclusive && key == (up ? Long.MAX_VALUE : Long.MIN_VALUE))) {
            return null;
        }
        long[] entry = new long[2];
        EntryConsumer keep = (foundKey, value) -> {
            entry[0] = foundKey;
            entry[1] = value;
        };
        boolean found = up
                ? map.ceiling(Math.max(inclusive ? key : key + 1, range.least()), keep)
                : map.floor(Math.min(inclusive ? key : key - 1, range.greatest()), keep);
        return found && range.contains(entry[0]) ? Map.entry(entry[0], entry[1]) : null;
    }

    private Map.@Nullable Entry<Long, Long> poll(Supplier<Map.@Nullable Entry<Long, Long>> end) {
        Map.Entry<Long, Long> entry;
        do {
            entry = end.get();
        } while (entry != null && !remove(entry.getKey(), entry.getValue()));
        return entry;
    }

    private static @Nullable Long keyOf(Map.@Nullable Entry<Long, Long> entry) {
        return entry == null ? null : entry.getKey();
    }

    private static Long existingKey(Map.@Nullable Entry<Long, Long> entry) {
        if (entry == null) {
            throw new NoSuchElementException("The map is empty");
        }
        return entry.getKey();
    }

    @Override
    public Map.@Nullable Entry<Long, Long> lowerEntry(Long key) {
        return nearest(key, false, false);
    }

    @Override
    public @Nullable Long lowerKey(Long key) {
        return keyOf(lowerEntry(key));
    }

    @Override
    public Map.@Nullable Entry<Long, Long> floorEntry(Long key) {
        return nearest(key, false, true);
    }

    @Override
    public @Nullable Long floorKey(Long key) {
        return keyOf(floorEntry(key));
    }

    @Override
    public Map.@Nullable Entry<Long, Long> ceilingEntry(Long key) {
        return nearest(key, true, true);
    }

    @Override
    public @Nullable Long ceilingKey(Long key) {
        return keyOf(ceilingEntry(key));
    }

    @Override
    public Map.@Nullable Entry<Long, Long> higherEntry(Long key) {
        return nearest(key, true, false);
    }

    @Override
    public @Nullable Long higherKey(Long key) {
        return keyOf(higherEntry(key));
    }

    @Override
    public Map.@Nullable Entry<Long, Long> firstEntry() {
        return ceilingEntry(descending ? Long.MAX_VALUE : Long.MIN_VALUE);
    }

    @Override
    public Map.@Nullable Entry<Long, Long> lastEntry() {
        return floorEntry(descending ? Long.MIN_VALUE : Long.MAX_VALUE);
    }

    @Override
    public Long firstKey() {
        return existingKey(firstEntry());
    }

    @Override
    public Map.@Nullable Entry<Long, Long> pollFirstEntry() {
        return poll(this::firstEntry);
    }

    @Override
    public Long lastKey() {
        return existingKey(lastEntry());
    }

    @Override
    public Map.@Nullable Entry<Long, Long> pollLastEntry() {
        return poll(this::lastEntry);
    }

    @Override
    public SortedMapView subMap(Long from, boolean fromInclusive, Long to, boolean toInclusive) {
        return within(
                descending
                        ? range.between(to, toInclusive, from, fromInclusive)
                        : range.between(from, fromInclusive, to, toInclusive));
    }

    @Override
    public SortedMapView subMap(Long from, Long to) {
        return subMap(from, true, to, false);
    }

    @Override
    public SortedMapView headMap(Long to, boolean inclusive) {
        return within(descending ? range.from(to, inclusive) : range.upTo(to, inclusive));
    }

    @Override
    public SortedMapView headMap(Long to) {
        return headMap(to, false);
    }

    @Override
    public SortedMapView tailMap(Long from, boolean inclusive) {
        return within(descending ? range.upTo(from, inclusive) : range.from(from, inclusive));
    }

    @Override
    public SortedMapView tailMap(Long from) {
        return tailMap(from, true);
    }

    @Override
    public SortedMapView descendingMap() {
        return new SortedMapView(map, range, !descending);
    }

    @Override
    public @Nullable Comparator<? super Long> comparator() {
        return descending ? Comparator.reverseOrder() : null;
    }

    @Override
    public NavigableSet<Long> keySet() {
        return new SortedKeys();
    }

    @Override
    public NavigableSet<Long> navigableKeySet() {
        return keySet();
    }

    @Override
    public NavigableSet<Long> descendingKeySet() {
        return descendingMap().keySet();
    }

    @Override
    public SequencedSet<Long> sequencedKeySet() {
        return keySet();
    }

    @Override
    public Collection<Long> values() {
        return new MapParts.Values<>(this) {
            @Override
            public Spliterator<Long> spliterator() {
                return new ViewSpliterator<>(this, Spliterator.ORDERED);
            }
        };
    }

    @Override
    public Set<Map.Entry<Long, Long>> entrySet() {
        Comparator<Long> order = descending ? Comparator.reverseOrder() : Comparator.naturalOrder();
        return new MapParts.Entries<>(this) {
            @Override
            public Spliterator<Map.Entry<Long, Long>> spliterator() {
                return new ViewSpliterator<>(this, SORTED_SET, Map.Entry.comparingByKey(order));
            }
        };
    }

    private final class SortedKeys extends MapParts.Keys<Long, Long> implements NavigableSet<Long> {
        SortedKeys() {
            super(SortedMapView.this);
        }

        @Override
        public Spliterator<Long> spliterator() {
            return new ViewSpliterator<>(this, SORTED_SET, comparator());
        }

        // The inherited two test for emptiness and then poll, so they return null if another thread comes between.

        @Override
        public Long removeFirst() {
            return existingKey(pollFirstEntry());
        }

        @Override
        public Long removeLast() {
            return existingKey(pollLastEntry());
        }

        @Override
        public @Nullable Long lower(Long key) {
            return lowerKey(key);
        }

        @Override
        public @Nullable Long floor(Long key) {
            return floorKey(key);
        }

        @Override
        public @Nullable Long ceiling(Long key) {
            return ceilingKey(key);
        }

        @Override
        public @Nullable Long higher(Long key) {
            return higherKey(key);
        }

        @Override
        public Long first() {
            return firstKey();
        }

        @Override
        public @Nullable Long pollFirst() {
            return keyOf(pollFirstEntry());
        }

        @Override
        public Long last() {
            return lastKey();
        }

        @Override
        public @Nullable Long pollLast() {
            return keyOf(pollLastEntry());
        }

        @Override
        public NavigableSet<Long> subSet(Long from, boolean fromInclusive, Long to, boolean toInclusive) {
            return subMap(from, fromInclusive, to, toInclusive).keySet();
        }

        @Override
        public NavigableSet<Long> subSet(Long from, Long to) {
            return subMap(from, to).keySet();
        }

        @Override
        public NavigableSet<Long> headSet(Long to, boolean inclusive) {
            return headMap(to, inclusive).keySet();
        }

        @Override
        public NavigableSet<Long> headSet(Long to) {
            return headMap(to).keySet();
        }

        @Override
        public NavigableSet<Long> tailSet(Long from, boolean inclusive) {
            return tailMap(from, inclusive).keySet();
        }

        @Override
        public NavigableSet<Long> tailSet(Long from) {
            return tailMap(from).keySet();
        }

        @Override
        public NavigableSet<Long> descendingSet() {
            return descendingKeySet();
        }

        @Override
        public Iterator<Long> descendingIterator() {
            return descendingSet().iterator();
        }

        @Override
        public @Nullable Comparator<? super Long> comparator() {
            return SortedMapView.this.comparator();
        }
    }
}
