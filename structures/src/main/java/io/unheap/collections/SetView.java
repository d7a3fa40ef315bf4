package io.unheap.collections;

import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** A {@link LongSet} as a {@code Set}. */
final class SetView extends ViewSet<Long> {
    private final LongSet set;

    SetView(LongSet set) {
        this.set = set;
    }

    @Override
    public boolean add(Long key) {
        return set.add(key);
    }

    @Override
    public boolean remove(@Nullable Object key) {
        return key instanceof Long number && set.remove(number);
    }

    @Override
    public boolean contains(@Nullable Object key) {
        return key instanceof Long number && set.contains(number);
    }

    @Override
    public Iterator<Long> iterator() {
        return set.iterator();
    }

    @Override
    public int size() {
        return ConcurrentView.saturated(set.size());
    }

    @Override
    public boolean isEmpty() {
        return set.isEmpty();
    }

    @Override
    public void clear() {
        set.clear();
    }
}
