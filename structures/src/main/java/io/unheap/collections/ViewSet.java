package io.unheap.collections;

import java.util.Collection;
import java.util.Objects;
import java.util.Set;
import java.util.Spliterator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A view that is a set, and so finds and removes an element without a walk. */
abstract class ViewSet<T> extends ViewCollection<T> implements Set<T> {
    @Override
    public abstract boolean contains(@Nullable Object element);

    @Override
    public abstract boolean remove(@Nullable Object element);

    @Override
    public Spliterator<T> spliterator() {
        return new ViewSpliterator<>(this, Spliterator.DISTINCT);
    }

    @Override
    public boolean removeIf(Predicate<? super T> filter) {
        Objects.requireNonNull(filter, "filter");
        boolean removed = false;
        for (T element : this) {
            removed |= filter.test(element) && remove(element);
        }
        return removed;
    }

    @Override
    public final boolean removeAll(Collection<?> unwanted) {
        boolean removed = false;
        for (Object element : unwanted) {
            removed |= remove(element);
        }
        return removed;
    }

    /** It counts no further than the other set's size. */
    @Override
    public final boolean equals(@Nullable Object other) {
        return other == this
                || (other instanceof Set<?> set
                        && containsAll(set)
                        && stream().limit(set.size() + 1L).count() == set.size());
    }

    @Override
    public final int hashCode() {
        int sum = 0;
        for (T element : this) {
            sum += element.hashCode();
        }
        return sum;
    }
}
