package io.unheap.collections;

import java.util.AbstractMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Spliterator;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The keys, values and entries of a map view. Whatever picks an entry by its value removes it only if it still has that
 * value. An iterator's {@code remove} goes by the key, as in the JDK.
 */
final class MapParts {
    private MapParts() {}

    private static <K, V, T> Iterator<T> iterator(ConcurrentView<K, V> map, Function<Found<K, V>, T> part) {
        Iterator<Found<K, V>> entries = map.entries();
        return new Iterator<>() {
            private @Nullable Found<K, V> last;

            @Override
            public boolean hasNext() {
                return entries.hasNext();
            }

            @Override
            public T next() {
                last = entries.next();
                return part.apply(last);
            }

            @Override
            public void remove() {
                if (last == null) {
                    throw new IllegalStateException("remove() must follow next()");
                }
                map.delete(last.key());
                last = null;
            }
        };
    }

    /** A set with one element for each entry. */
    abstract static class Part<K, V, T> extends ViewSet<T> {
        final ConcurrentView<K, V> view;

        Part(ConcurrentView<K, V> view) {
            this.view = view;
        }

        @Override
        public final int size() {
            return view.size();
        }

        @Override
        public final boolean isEmpty() {
            return view.isEmpty();
        }

        @Override
        public final void clear() {
            view.clear();
        }
    }

    static class Keys<K, V> extends Part<K, V, K> {
        Keys(ConcurrentView<K, V> view) {
            super(view);
        }

        @Override
        public final Iterator<K> iterator() {
            return MapParts.iterator(view, Found::key);
        }

        @Override
        public final boolean contains(@Nullable Object key) {
            return view.containsKey(key);
        }

        @Override
        public final boolean remove(@Nullable Object key) {
            return view.delete(key);
        }
    }

    static class Entries<K, V> extends Part<K, V, Map.Entry<K, V>> {
        Entries(ConcurrentView<K, V> view) {
            super(view);
        }

        @Override
        public final Iterator<Map.Entry<K, V>> iterator() {
            return MapParts.iterator(view, found -> new WriteThrough<>(view, found));
        }

        @Override
        public final boolean contains(@Nullable Object other) {
            if (!(other instanceof Map.Entry<?, ?> entry)) {
                return false;
            }
            V value = view.get(entry.getKey());
            return value != null && view.equalTo(entry.getValue()).test(value);
        }

        @Override
        public final boolean remove(@Nullable Object other) {
            return other instanceof Map.Entry<?, ?> entry && view.remove(entry.getKey(), entry.getValue());
        }

        @Override
        public final boolean removeIf(Predicate<? super Map.Entry<K, V>> filter) {
            Objects.requireNonNull(filter, "filter");
            boolean removed = false;
            for (Iterator<Found<K, V>> entries = view.entries(); entries.hasNext(); ) {
                Found<K, V> found = entries.next();
                WriteThrough<K, V> entry = new WriteThrough<>(view, found);
                removed |= filter.test(entry) && (entry.written ? remove(entry) : found.remove());
            }
            return removed;
        }
    }

    static class Values<K, V> extends ViewCollection<V> {
        private final ConcurrentView<K, V> view;

        Values(ConcurrentView<K, V> view) {
            this.view = view;
        }

        @Override
        public final Iterator<V> iterator() {
            return MapParts.iterator(view, Found::value);
        }

        @Override
        public Spliterator<V> spliterator() {
            return new ViewSpliterator<>(this, 0);
        }

        @Override
        public final boolean contains(@Nullable Object value) {
            return view.containsValue(value);
        }

        @Override
        public final boolean remove(@Nullable Object value) {
            Predicate<V> wanted = view.equalTo(value);
            for (Iterator<Found<K, V>> entries = view.entries(); entries.hasNext(); ) {
                Found<K, V> found = entries.next();
                if (wanted.test(found.value()) && found.remove()) {
                    return true;
                }
            }
            return false;
        }

        @Override
        public final boolean removeIf(Predicate<? super V> filter) {
            Objects.requireNonNull(filter, "filter");
            boolean removed = false;
            for (Iterator<Found<K, V>> entries = view.entries(); entries.hasNext(); ) {
                Found<K, V> found = entries.next();
                removed |= filter.test(found.value()) && found.remove();
            }
            return removed;
        }

        @Override
        public final int size() {
            return view.size();
        }

        @Override
        public final boolean isEmpty() {
            return view.isEmpty();
        }

        @Override
        public final void clear() {
            view.clear();
        }
    }

    @SuppressWarnings("serial") // it is tied to native memory, so it is never serialised
    private static final class WriteThrough<K, V> extends AbstractMap.SimpleEntry<K, V> {
        private final ConcurrentView<K, V> view;
        private boolean written;

        WriteThrough(ConcurrentView<K, V> view, Found<K, V> found) {
            super(found.key(), found.value());
            this.view = view;
        }

        @Override
        public V setValue(V value) {
            view.put(getKey(), value);
            written = true;
            return super.setValue(value);
        }
    }
}
