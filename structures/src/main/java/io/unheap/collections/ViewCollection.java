package io.unheap.collections;

import java.util.AbstractCollection;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Spliterator;
import java.util.function.Predicate;

/**
 * A view from which any element can be removed. What {@link AbstractCollection} offers assumes that the size is cheap and
 * that nobody else writes, so the bulk methods here go through {@link #removeIf} and never ask for the size.
 */
abstract class ViewCollection<T> extends AbstractCollection<T> {
    /** Removes each element that passes and is then still there, and returns whether this call removed any. */
    @Override
    public abstract boolean removeIf(Predicate<? super T> filter);

    @Override
    public abstract boolean isEmpty();

    @Override
    public abstract void clear();

    @Override
    public abstract Spliterator<T> spliterator();

    @Override
    public boolean removeAll(Collection<?> unwanted) {
        Objects.requireNonNull(unwanted, "collection");
        return removeIf(unwanted::contains);
    }

    @Override
    public final boolean retainAll(Collection<?> wanted) {
        Objects.requireNonNull(wanted, "collection");
        return removeIf(element -> !wanted.contains(element));
    }

    @Override
    public final Object[] toArray() {
        return copy().toArray();
    }

    @Override
    public final <A> A[] toArray(A[] array) {
        return copy().toArray(array);
    }

    private List<T> copy() {
        List<T> copy = new ArrayList<>();
        forEach(copy::add);
        return copy;
    }
}
