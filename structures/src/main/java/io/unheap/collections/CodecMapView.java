package io.unheap.collections;

import java.util.Arrays;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A {@link BytesMap} as a typed {@code ConcurrentMap}. */
class CodecMapView<K, V> extends ConcurrentView<K, V> {
    private final BytesMap map;
    private final Codec<K> keyCodec;
    private final Codec<V> valueCodec;

    CodecMapView(BytesMap map, Codec<K> keyCodec, Codec<V> valueCodec) {
        this.map = map;
        this.keyCodec = Objects.requireNonNull(keyCodec, "keys");
        this.valueCodec = Objects.requireNonNull(valueCodec, "values");
    }

    /** Returns whether a key belongs to this view. */
    boolean covers(byte[] key) {
        return true;
    }

    /** Returns the bytes of an object that can be a key of this view, and null for any other. */
    private byte @Nullable [] lookupKey(@Nullable Object key) {
        byte[] bytes = keyCodec.encodeAny(key);
        return bytes != null && covers(bytes) ? bytes : null;
    }

    /** Returns an entry that was read from the map. It keeps the arrays. */
    final Found<K, V> stored(byte[] key, byte[] value) {
        return new Stored(key, value);
    }

    /** Returns the map, for a write to a key. */
    final BytesMap writing(byte[] key) {
        Remappings.checkWrite(map, key);
        return map;
    }

    @Override
    public @Nullable V get(@Nullable Object key) {
        byte[] bytes = lookupKey(key);
        byte[] value = bytes == null ? null : map.get(bytes);
        return value == null ? null : valueCodec.decode(value);
    }

    @Override
    public boolean containsKey(@Nullable Object key) {
        byte[] bytes = lookupKey(key);
        return bytes != null && map.containsKey(bytes);
    }

    @Override
    @Nullable
    Found<K, V> find(@Nullable Object key) {
        byte[] bytes = lookupKey(key);
        if (bytes == null) {
            return null;
        }
        byte[] value = map.get(bytes);
        return value == null ? null : new Stored(bytes, value);
    }

    @Override
    boolean tryInsert(K key, V value) {
        byte[] bytes = keyCodec.encode(key);
        if (!covers(bytes)) {
            throw outside(key);
        }
        return writing(bytes).putIfAbsent(bytes, valueCodec.encode(value));
    }

    @Override
    public boolean replace(K key, V expected, V value) {
        Objects.requireNonNull(key, "key");
        Objects.requireNonNull(expected, "expected");
        Objects.requireNonNull(value, "value");
        return writeIfEqual(key, expected, found -> found.replace(value));
    }

    @Override
    public boolean remove(@Nullable Object key, @Nullable Object value) {
        return valueCodec.accepts(value) && writeIfEqual(key, value, Found::remove);
    }

    private boolean writeIfEqual(@Nullable Object key, @Nullable Object expected, Predicate<Found<K, V>> write) {
        Predicate<V> isExpected = equalTo(expected);
        for (Found<K, V> found; (found = find(key)) != null && isExpected.test(found.value()); ) {
            if (write.test(found)) {
                return true;
            }
        }
        return false;
    }

    @Override
    boolean delete(@Nullable Object key) {
        byte[] bytes = lookupKey(key);
        return bytes != null && writing(bytes).remove(bytes);
    }

    /** It encodes a decoded value again, since stored bytes need not be the ones that the codec would write. */
    @Override
    Predicate<V> equalTo(@Nullable Object value) {
        byte[] bytes = valueCodec.encodeAny(value);
        return candidate -> bytes != null && Arrays.equals(valueCodec.encode(candidate), bytes);
    }

    @Override
    @Nullable
    V runFor(K key, Supplier<@Nullable V> function) {
        return Remappings.run(map, keyCodec.encode(key), function);
    }

    @Override
    @Nullable
    V computeNatively(K key, Change<V> change) {
        AtomicReference<@Nullable V> result = new AtomicReference<>();
        map.compute(keyCodec.encode(key), old -> {
            V value = change.apply(old == null ? null : valueCodec.decode(old.toByteArray()));
            result.setPlain(value);
            return value == null ? null : valueCodec.encode(value);
        });
        return result.getPlain();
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
    Iterator<Found<K, V>> entries() {
        Iterator<Map.Entry<byte[], byte[]>> entries = map.iterator();
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return entries.hasNext();
            }

            @Override
            public Found<K, V> next() {
                Map.Entry<byte[], byte[]> entry = entries.next();
                return new Stored(entry.getKey(), entry.getValue());
            }
        };
    }

    /** An entry's bytes. A decoder gets a copy, since it or its caller may change what it is given. */
    private final class Stored implements Found<K, V> {
        private final byte[] key;
        private final byte[] value;

        Stored(byte[] key, byte[] value) {
            this.key = key;
            this.value = value;
        }

        @Override
        public K key() {
            return keyCodec.decode(key.clone());
        }

        @Override
        public V value() {
            return valueCodec.decode(value.clone());
        }

        @Override
        public boolean replace(V replacement) {
            return writing(key).replace(key, value, valueCodec.encode(replacement));
        }

        @Override
        public boolean remove() {
            return writing(key).remove(key, value);
        }
    }
}
