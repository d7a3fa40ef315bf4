package io.unheap.collections;

import java.util.Iterator;
import java.util.Map;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** A {@link LongMap} as a {@code ConcurrentMap}. */
class MapView extends ConcurrentView<Long, Long> {
    private final LongMap map;

    MapView(LongMap map) {
        this.map = map;
    }

    /** Returns whether a key belongs to this view. */
    boolean covers(long key) {
        return true;
    }

    EntryCursor cursor() {
        return map.cursor();
    }

    @Override
    public final @Nullable Long get(@Nullable Object key) {
        long[] value = new long[1];
        return key instanceof Long number && covers(number) && map.get(number, found -> value[0] = found)
                ? value[0]
                : null;
    }

    @Override
    final boolean tryInsert(Long key, Long value) {
        if (!covers(key)) {
            throw new IllegalArgumentException("key " + key + " is outside this view's range");
        }
        return map.putIfAbsent(key, value);
    }

    @Override
    public final boolean replace(Long key, Long expected, Long value) {
        long unboxed = value;
        return covers(key) && map.replace(key, expected, unboxed);
    }

    @Override
    public final boolean remove(@Nullable Object key, @Nullable Object value) {
        return key instanceof Long number
                && value instanceof Long expected
                && covers(number)
                && map.remove(number, expected);
    }

    @Override
    public int size() {
        return saturated(map.size());
    }

    @Override
    public void clear() {
        map.clear();
    }

    @Override
    final Iterator<Map.Entry<Long, Long>> entries() {
        EntryCursor cursor = cursor();
        return new Iterator<>() {
            private boolean ahead;

            @Override
            public boolean hasNext() {
                ahead = ahead || cursor.next();
                return ahead;
            }

            @Override
            public Map.Entry<Long, Long> next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                ahead = false;
                return Map.entry(cursor.key(), cursor.value());
            }
        };
    }
}
