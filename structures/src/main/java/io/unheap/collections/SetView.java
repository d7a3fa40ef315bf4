package io.unheap.collections;

import java.util.AbstractSet;
import java.util.Iterator;
import java.util.Spliterator;
import java.util.Spliterators;
import org.jspecify.annotations.Nullable;

/** A {@link LongSet} as a {@code Set}. */
final class SetView extends AbstractSet<Long> {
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
    public Spliterator<Long> spliterator() {
        return Spliterators.spliterator(this, Spliterator.CONCURRENT | Spliterator.NONNULL | Spliterator.DISTINCT);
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
