package io.unheap.collections;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A range of a {@link SortedBytesMap}, in either direction, as a typed {@code ConcurrentNavigableMap}. Bounds are kept
 * and compared as bytes. The codecs run only after a search has returned, so they hold no native memory.
 */
final class SortedCodecMapView<K, V> extends CodecMapView<K, V> implements TypedSortedMap<K, V>, NavigableView<K, V> {
    private final SortedBytesMap map;
    private final OrderedCodec<K> keyCodec;
    private final Codec<V> valueCodec;
    private final BytesRange range;
    private final boolean descending;

    SortedCodecMapView(SortedBytesMap map, OrderedCodec<K> keyCodec, Codec<V> valueCodec) {
        this(map, Objects.requireNonNull(keyCodec, "keys"), valueCodec, BytesRange.ALL, false);
    }

    private SortedCodecMapView(
            SortedBytesMap map, OrderedCodec<K> keyCodec, Codec<V> valueCodec, BytesRange range, boolean descending) {
        super(map, keyCodec.unordered(), valueCodec);
        this.map = map;
        this.keyCodec = keyCodec;
        this.valueCodec = valueCodec;
        this.range = range;
        this.descending = descending;
    }

    private SortedCodecMapView<K, V> within(BytesRange narrower) {
        return new SortedCodecMapView<>(map, keyCodec, valueCodec, narrower, descending);
    }

    @Override
    boolean covers(byte[] key) {
        return range.contains(key);
    }

    private BytesCursor cursor() {
        return descending
                ? map.descendingCursor(range.high, range.highInclusive, range.low, range.lowInclusive)
                : map.cursor(range.low, range.lowInclusive, range.high, range.highInclusive);
    }

    @Override
    Iterator<Found<K, V>> entries() {
        BytesCursor cursor = cursor();
        return new CursorIterator<>(cursor::next, () -> stored(cursor.key(), cursor.value()));
    }

    @Override
    public boolean isEmpty() {
        return range.isAll() ? super.isEmpty() : end(true) == null;
    }

    /** A scan copies no value, as a cursor would, but it always includes the bounds. */
    @Override
    public int size() {
        if (range.isAll()) {
            return super.size();
        }
        long[] count = new long[1];
        map.scan(range.low, range.high, Long.MAX_VALUE, (key, value) -> count[0] += covers(key.toByteArray()) ? 1 : 0);
        return saturated(count[0]);
    }

    @Override
    public void clear() {
        if (range.isAll()) {
            super.clear();
            return;
        }
        for (BytesCursor cursor = cursor(); cursor.next(); ) {
            byte[] key = cursor.key();
            writing(key).remove(key);
        }
    }

    @Override
    public boolean isDescending() {
        return descending;
    }

    @Override
    public Comparator<K> keyOrder() {
        return keyCodec.comparator();
    }

    @Override
    public @Nullable Found<K, V> nearest(K key, boolean above, boolean inclusive) {
        byte[] bytes = keyCodec.encode(key);
        boolean beforeRange = above ? range.startsAbove(bytes) : range.endsBelow(bytes);
        return beforeRange ? end(above) : search(bytes, above, inclusive);
    }

    @Override
    public @Nullable Found<K, V> end(boolean least) {
        return least ? search(range.low, true, range.lowInclusive) : search(range.high, false, range.highInclusive);
    }

    /** Searches from a key, or from the far end of the whole map if that is null. */
    private @Nullable Found<K, V> search(byte @Nullable [] from, boolean above, boolean inclusive) {
        List<Found<K, V>> found = new ArrayList<>(1);
        BiConsumer<BytesView, BytesView> keep = (keyView, valueView) -> {
            byte[] key = keyView.toByteArray();
            if (covers(key)) {
                found.add(stored(key, valueView.toByteArray()));
            }
        };
        boolean any;
        if (from == null) {
            any = above ? map.first(keep) : map.last(keep);
        } else if (inclusive) {
            any = above ? map.ceiling(from, keep) : map.floor(from, keep);
        } else {
            any = above ? map.higher(from, keep) : map.lower(from, keep);
        }
        return any && !found.isEmpty() ? found.getFirst() : null;
    }

    private byte[] bound(K key, boolean inclusive) {
        byte[] bytes = keyCodec.encode(key);
        if (!range.allowsBound(bytes, inclusive)) {
            throw outside(key);
        }
        return bytes;
    }

    @Override
    public SortedCodecMapView<K, V> from(K low, boolean inclusive) {
        return within(range.from(bound(low, inclusive), inclusive));
    }

    @Override
    public SortedCodecMapView<K, V> upTo(K high, boolean inclusive) {
        return within(range.upTo(bound(high, inclusive), inclusive));
    }

    @Override
    public SortedCodecMapView<K, V> between(K low, boolean lowInclusive, K high, boolean highInclusive) {
        byte[] lowBytes = bound(low, lowInclusive);
        byte[] highBytes = bound(high, highInclusive);
        if (Arrays.compareUnsigned(lowBytes, highBytes) > 0) {
            throw new IllegalArgumentException("fromKey must not come after toKey, but they are "
                    + (descending ? high + " and " + low : low + " and " + high));
        }
        return within(range.from(lowBytes, lowInclusive).upTo(highBytes, highInclusive));
    }

    @Override
    public SortedCodecMapView<K, V> prefixMap(Object... leading) {
        return leading.length == 0 ? this : within(range.startingWith(keyCodec.encodePrefix(List.of(leading))));
    }

    @Override
    public SortedCodecMapView<K, V> descendingMap() {
        return new SortedCodecMapView<>(map, keyCodec, valueCodec, range, !descending);
    }

    @Override
    public NavigableSet<K> keySet() {
        return new SortedParts.SortedKeys<>(this, this);
    }

    @Override
    public Collection<V> values() {
        return SortedParts.values(this);
    }

    @Override
    public Set<Map.Entry<K, V>> entrySet() {
        return SortedParts.entries(this, viewOrder());
    }
}
