package io.unheap.collections;

import java.util.AbstractCollection;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Collection;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the map views share. Every write that returns the old value is a read and then a conditional write. */
abstract class ConcurrentView<K, V> extends AbstractMap<K, V> implements ConcurrentMap<K, V> {
    /** Adds an entry unless the key is present, and returns whether it did. */
    abstract boolean tryInsert(K key, V value);

    /** Returns the entries, as an iterator that need not remove. */
    abstract Iterator<Map.Entry<K, V>> entries();

    @Override
    public abstract @Nullable V get(@Nullable Object key);

    @Override
    public abstract int size();

    @Override
    public abstract void clear();

    /** Returns the flags of this view's spliterators: never SIZED, since the size may change under a stream. */
    int characteristics() {
        return Spliterator.CONCURRENT | Spliterator.NONNULL;
    }

    static int saturated(long size) {
        return (int) Math.min(size, Integer.MAX_VALUE);
    }

    @Override
    public boolean isEmpty() {
        return !entries().hasNext();
    }

    @Override
    public boolean containsKey(@Nullable Object key) {
        return get(key) != null;
    }

    @Override
    public @Nullable V put(K key, V value) {
        Objects.requireNonNull(value, "value");
        while (true) {
            V old = get(key);
            if (old == null ? tryInsert(key, value) : replace(key, old, value)) {
                return old;
            }
        }
    }

    @Override
    public @Nullable V putIfAbsent(K key, V value) {
        Objects.requireNonNull(value, "value");
        V old;
        do {
            old = get(key);
        } while (old == null && !tryInsert(key, value));
        return old;
    }

    @Override
    public @Nullable V replace(K key, V value) {
        Objects.requireNonNull(key, "key");
        Objects.requireNonNull(value, "value");
        V old;
        do {
            old = get(key);
        } while (old != null && !replace(key, old, value));
        return old;
    }

    @Override
    public @Nullable V remove(@Nullable Object key) {
        V old;
        do {
            old = get(key);
        } while (old != null && !remove(Objects.requireNonNull(key), old));
        return old;
    }

    /** Returns an iterator over a part of each entry, which can remove. */
    final <T> Iterator<T> iterator(Function<Map.Entry<K, V>, T> part) {
        Iterator<Map.Entry<K, V>> entries = entries();
        return new Iterator<>() {
            private @Nullable K last;

            @Override
            public boolean hasNext() {
                return entries.hasNext();
            }

            @Override
            public T next() {
                Map.Entry<K, V> entry = entries.next();
                last = entry.getKey();
                return part.apply(entry);
            }

            @Override
            public void remove() {
                if (last == null) {
                    throw new IllegalStateException("remove() must follow next()");
                }
                ConcurrentView.this.remove(last);
                last = null;
            }
        };
    }

    @Override
    public Set<K> keySet() {
        return new Keys();
    }

    @Override
    public Collection<V> values() {
        return new AbstractCollection<>() {
            @Override
            public Iterator<V> iterator() {
                return ConcurrentView.this.iterator(Map.Entry::getValue);
            }

            @Override
            public Spliterator<V> spliterator() {
                return Spliterators.spliterator(this, characteristics());
            }

            @Override
            public int size() {
                return ConcurrentView.this.size();
            }
        };
    }

    @Override
    public Set<Map.Entry<K, V>> entrySet() {
        return new Part<>(WriteThrough::new) {
            @Override
            public boolean contains(@Nullable Object other) {
                return other instanceof Map.Entry<?, ?> entry
                        && entry.getValue() != null
                        && entry.getValue().equals(get(entry.getKey()));
            }

            @Override
            public boolean remove(@Nullable Object other) {
                return other instanceof Map.Entry<?, ?> entry
                        && ConcurrentView.this.remove(entry.getKey(), entry.getValue());
            }
        };
    }

    /** A set with one element for each entry. */
    abstract class Part<T> extends AbstractSet<T> {
        private final Function<Map.Entry<K, V>, T> part;

        Part(Function<Map.Entry<K, V>, T> part) {
            this.part = part;
        }

        @Override
        public Iterator<T> iterator() {
            return ConcurrentView.this.iterator(part);
        }

        @Override
        public Spliterator<T> spliterator() {
            return Spliterators.spliterator(this, characteristics() | Spliterator.DISTINCT);
        }

        @Override
        public int size() {
            return ConcurrentView.this.size();
        }

        @Override
        public boolean isEmpty() {
            return ConcurrentView.this.isEmpty();
        }
    }

    class Keys extends Part<K> {
        Keys() {
            super(Map.Entry::getKey);
        }

        @Override
        public boolean contains(@Nullable Object key) {
            return containsKey(key);
        }

        @Override
        public boolean remove(@Nullable Object key) {
            return ConcurrentView.this.remove(key) != null;
        }
    }

    @SuppressWarnings("serial") // it is tied to native memory, so it is never serialised
    private final class WriteThrough extends SimpleEntry<K, V> {
        WriteThrough(Map.Entry<K, V> entry) {
            super(entry);
        }

        @Override
        public V setValue(V value) {
            put(getKey(), value);
            return super.setValue(value);
        }
    }
}
