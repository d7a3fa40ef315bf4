package io.unheap.collections;

import java.util.Iterator;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A {@link LongMap} as a {@code ConcurrentMap}. */
class MapView extends ConcurrentView<Long, Long> {
    /**
     * Stands for null in {@link LongMap#compute}. It is random and is never stored or shown, so a program's value equals
     * it with a chance of one in 2^64.
     */
    private static final long ABSENT = new SplittableRandom().nextLong();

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

    /** Returns the map, for a write to a key. */
    private LongMap writing(Long key) {
        Remappings.checkWrite(map, key);
        return map;
    }

    @Override
    public final @Nullable Long get(@Nullable Object key) {
        long[] value = new long[1];
        return key instanceof Long number && covers(number) && map.get(number, found -> value[0] = found)
                ? value[0]
                : null;
    }

    @Override
    public final boolean containsKey(@Nullable Object key) {
        return key instanceof Long number && covers(number) && map.containsKey(number);
    }

    @Override
    final @Nullable Found<Long, Long> find(@Nullable Object key) {
        Long value = get(key);
        return value != null && key instanceof Long number ? new Pair(this, number, value) : null;
    }

    @Override
    final boolean tryInsert(Long key, Long value) {
        if (!covers(key)) {
            throw outside(key);
        }
        return writing(key).putIfAbsent(key, value);
    }

    @Override
    public final boolean replace(Long key, Long expected, Long value) {
        long unboxed = value;
        return covers(key) && writing(key).replace(key, expected, unboxed);
    }

    @Override
    public final boolean remove(@Nullable Object key, @Nullable Object value) {
        return key instanceof Long number
                && value instanceof Long expected
                && covers(number)
                && writing(number).remove(number, expected);
    }

    @Override
    final boolean delete(@Nullable Object key) {
        return key instanceof Long number && covers(number) && writing(number).remove(number);
    }

    @Override
    final Predicate<Long> equalTo(@Nullable Object value) {
        return candidate -> candidate.equals(value);
    }

    @Override
    final @Nullable Long runFor(Long key, Supplier<@Nullable Long> function) {
        return Remappings.run(map, key, function);
    }

    @Override
    final @Nullable Long computeNatively(Long key, Change<Long> change) {
        long result = map.compute(key, ABSENT, old -> {
            Long value = change.apply(old == ABSENT ? null : old);
            return value == null ? ABSENT : value;
        });
        return result == ABSENT ? null : result;
    }

    @Override
    public int size() {
        return saturated(map.size());
    }

    @Override
    public boolean isEmpty() {
        return map.isEmpty();
    }

    @Override
    public void clear() {
        Remappings.checkWrite(map, null);
        map.clear();
    }

    @Override
    final Iterator<Found<Long, Long>> entries() {
        EntryCursor cursor = cursor();
        return new CursorIterator<>(cursor::next, () -> new Pair(this, cursor.key(), cursor.value()));
    }

    record Pair(MapView view, Long key, Long value) implements Found<Long, Long> {
        @Override
        public boolean replace(Long replacement) {
            return view.replace(key, value, replacement);
        }

        @Override
        public boolean remove() {
            return view.remove(key, value);
        }
    }
}
