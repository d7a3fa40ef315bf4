package io.unheap.collections;

import java.util.Collection;
import java.util.Comparator;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A range of a {@link LongSortedMap}, in either direction, as a {@code ConcurrentNavigableMap}. */
final class SortedMapView extends MapView implements NavigableView<Long, Long> {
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
        return end(true) == null;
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

    @Override
    public boolean isDescending() {
        return descending;
    }

    @Override
    public Comparator<Long> keyOrder() {
        return Comparator.naturalOrder();
    }

    @Override
    public @Nullable Found<Long, Long> nearest(Long key, boolean above, boolean inclusive) {
        return search(key, above, inclusive);
    }

    @Override
    public @Nullable Found<Long, Long> end(boolean least) {
        return search(least ? Long.MIN_VALUE : Long.MAX_VALUE, least, true);
    }

    private @Nullable Found<Long, Long> search(long key, boolean above, boolean inclusive) {
        if (range.isEmpty() || (!inclusive && key == (above ? Long.MAX_VALUE : Long.MIN_VALUE))) {
            return null;
        }
        long[] entry = new long[2];
        EntryConsumer keep = (foundKey, value) -> {
            entry[0] = foundKey;
            entry[1] = value;
        };
        boolean found = above
                ? map.ceiling(Math.max(inclusive ? key : key + 1, range.least()), keep)
                : map.floor(Math.min(inclusive ? key : key - 1, range.greatest()), keep);
        return found && range.contains(entry[0]) ? new Pair(this, entry[0], entry[1]) : null;
    }

    @Override
    public SortedMapView from(Long low, boolean inclusive) {
        return within(range.from(low, inclusive));
    }

    @Override
    public SortedMapView upTo(Long high, boolean inclusive) {
        return within(range.upTo(high, inclusive));
    }

    @Override
    public SortedMapView between(Long low, boolean lowInclusive, Long high, boolean highInclusive) {
        return within(range.between(low, lowInclusive, high, highInclusive));
    }

    @Override
    public SortedMapView descendingMap() {
        return new SortedMapView(map, range, !descending);
    }

    @Override
    public NavigableSet<Long> keySet() {
        return new SortedParts.SortedKeys<>(this, this);
    }

    @Override
    public Collection<Long> values() {
        return SortedParts.values(this);
    }

    @Override
    public Set<Map.Entry<Long, Long>> entrySet() {
        return SortedParts.entries(this, viewOrder());
    }
}
