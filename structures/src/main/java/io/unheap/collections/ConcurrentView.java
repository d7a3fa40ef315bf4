package io.unheap.collections;

import java.util.AbstractMap;
import java.util.Collection;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the map views share. Every write that depends on the old value is a read and then a conditional write. */
abstract class ConcurrentView<K, V> extends AbstractMap<K, V> implements ConcurrentMap<K, V> {
    /** Makes a key's new value from its present one. Null stands for no entry, both ways. */
    interface Change<V> {
        @Nullable
        V apply(@Nullable V old);
    }

    /** Returns a key's entry, or null. */
    abstract @Nullable Found<K, V> find(@Nullable Object key);

    /** Returns the entries, as an iterator that need not remove. */
    abstract Iterator<Found<K, V>> entries();

    /** Adds an entry unless the key is present, and returns whether it did. */
    abstract boolean tryInsert(K key, V value);

    /** Removes a key whatever its value, and returns whether it was present. */
    abstract boolean delete(@Nullable Object key);

    /** Returns the test for values that this view takes to equal {@code value}. */
    abstract Predicate<V> equalTo(@Nullable Object value);

    /** Runs a user's function for a key, during which {@link Remappings} refuses its writes to that key. */
    abstract @Nullable V runFor(K key, Supplier<@Nullable V> function);

    /** Applies a change through the native map's {@code compute}, and returns the new value. */
    abstract @Nullable V computeNatively(K key, Change<V> change);

    @Override
    public abstract @Nullable V get(@Nullable Object key);

    @Override
    public abstract boolean containsKey(@Nullable Object key);

    @Override
    public abstract int size();

    @Override
    public abstract boolean isEmpty();

    @Override
    public abstract void clear();

    static IllegalArgumentException outside(Object key) {
        return new IllegalArgumentException("key " + key + " is outside this view's range");
    }

    static int saturated(long size) {
        return (int) Math.min(size, Integer.MAX_VALUE);
    }

    @Override
    public final boolean containsValue(@Nullable Object value) {
        return values().stream().anyMatch(equalTo(value));
    }

    @Override
    public final @Nullable V put(K key, V value) {
        return exchange(key, value, true);
    }

    @Override
    public final @Nullable V replace(K key, V value) {
        return exchange(key, value, false);
    }

    /** The old value is decoded before the write, so a failure to decode it changes nothing. */
    private @Nullable V exchange(K key, V value, boolean inserts) {
        Objects.requireNonNull(key, "key");
        Objects.requireNonNull(value, "value");
        while (true) {
            Found<K, V> found = find(key);
            V old = found == null ? null : found.value();
            if (found == null ? !inserts || tryInsert(key, value) : found.replace(value)) {
                return old;
            }
        }
    }

    @Override
    public final @Nullable V putIfAbsent(K key, V value) {
        Objects.requireNonNull(value, "value");
        V old;
        do {
            old = get(key);
        } while (old == null && !tryInsert(key, value));
        return old;
    }

    @Override
    public final @Nullable V remove(@Nullable Object key) {
        for (Found<K, V> found; (found = find(key)) != null; ) {
            V old = found.value();
            if (found.remove()) {
                return old;
            }
        }
        return null;
    }

    @Override
    public final @Nullable V computeIfAbsent(K key, Function<? super K, ? extends @Nullable V> function) {
        Objects.requireNonNull(function, "function");
        V old = get(key);
        if (old != null) {
            return old;
        }
        V value = runFor(key, () -> function.apply(key));
        if (value == null) {
            return null;
        }
        old = putIfAbsent(key, value);
        return old == null ? value : old;
    }

    @Override
    public final @Nullable V computeIfPresent(K key, BiFunction<? super K, ? super V, ? extends @Nullable V> function) {
        Objects.requireNonNull(function, "function");
        return remap(key, old -> old == null ? null : runFor(key, () -> function.apply(key, old)));
    }

    @Override
    public final @Nullable V compute(
            K key, BiFunction<? super K, ? super @Nullable V, ? extends @Nullable V> function) {
        Objects.requireNonNull(function, "function");
        return remap(key, old -> runFor(key, () -> function.apply(key, old)));
    }

    @Override
    public final @Nullable V merge(K key, V value, BiFunction<? super V, ? super V, ? extends @Nullable V> function) {
        Objects.requireNonNull(value, "value");
        Objects.requireNonNull(function, "function");
        return remap(key, old -> old == null ? value : runFor(key, () -> function.apply(old, value)));
    }

    @Override
    public final void replaceAll(BiFunction<? super K, ? super V, ? extends V> function) {
        Objects.requireNonNull(function, "function");
        for (K each : keySet()) {
            computeIfPresent(each, (key, old) -> Objects.requireNonNull(function.apply(key, old), "new value"));
        }
    }

    /**
     * The first attempt holds nothing while the function runs. Later ones are left to the native map, which alone can
     * tell whether the function keeps writing the key behind this view's back.
     */
    private @Nullable V remap(K key, Change<V> change) {
        Found<K, V> found = find(key);
        V value = change.apply(found == null ? null : found.value());
        boolean settled = found == null
                ? value == null || tryInsert(key, value)
                : value == null ? found.remove() : found.replace(value);
        return settled ? value : computeNatively(key, change);
    }

    @Override
    public Set<K> keySet() {
        return new MapParts.Keys<>(this);
    }

    @Override
    public Collection<V> values() {
        return new MapParts.Values<>(this);
    }

    @Override
    public Set<Map.Entry<K, V>> entrySet() {
        return new MapParts.Entries<>(this);
    }
}
