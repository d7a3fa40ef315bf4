package io.unheap.collections;

import java.util.Comparator;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A view's spliterator. It starts to read when it is first used, and never asks for the size: that may take a walk, and
 * may change under a stream.
 */
final class ViewSpliterator<T> implements Spliterator<T> {
    private final Iterable<T> view;
    private final int characteristics;
    private final @Nullable Comparator<? super T> order;
    private @Nullable Spliterator<T> source;

    ViewSpliterator(Iterable<T> view, int characteristics) {
        this(view, characteristics, null);
    }

    /** With {@link #SORTED}, {@code order} is the comparator, or null for the natural order. */
    ViewSpliterator(Iterable<T> view, int characteristics, @Nullable Comparator<? super T> order) {
        this.view = view;
        this.characteristics = characteristics | CONCURRENT | NONNULL;
        this.order = order;
    }

    private Spliterator<T> source() {
        if (source == null) {
            source = Spliterators.spliteratorUnknownSize(view.iterator(), characteristics);
        }
        return source;
    }

    @Override
    public boolean tryAdvance(Consumer<? super T> action) {
        return source().tryAdvance(action);
    }

    @Override
    public void forEachRemaining(Consumer<? super T> action) {
        source().forEachRemaining(action);
    }

    @Override
    public @Nullable Spliterator<T> trySplit() {
        Spliterator<T> prefix = source().trySplit();
        if (prefix == null) {
            return null;
        }
        ViewSpliterator<T> part = new ViewSpliterator<>(view, characteristics, order);
        part.source = prefix; // which by itself would claim the natural order
        return part;
    }

    @Override
    public long estimateSize() {
        return source == null ? Long.MAX_VALUE : source.estimateSize();
    }

    @Override
    public int characteristics() {
        return characteristics;
    }

    @Override
    public @Nullable Comparator<? super T> getComparator() {
        if (!hasCharacteristics(SORTED)) {
            throw new IllegalStateException("This view is not sorted");
        }
        return order;
    }
}
