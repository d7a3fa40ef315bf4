package io.unheap.collections;

import java.util.Arrays;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A {@link BytesMap} as a typed {@code ConcurrentMap}. */
final class CodecMapView<K, V> extends ConcurrentView<K, V> {
    private final BytesMap map;
    private final Codec<K> keyCodec;
    private final Codec<V> valueCodec;

    CodecMapView(BytesMap map, Codec<K> keyCodec, Codec<V> valueCodec) {
        this.map = map;
        this.keyCodec = Objects.requireNonNull(keyCodec, "keys");
        this.valueCodec = Objects.requireNonNull(valueCodec, "values");
    }

    /** Returns the bytes of an object of the codec's type, and null for any other. */
    private static <T> byte @Nullable [] encodeAny(Codec<T> codec, @Nullable Object object) {
        return object != null && codec.type().isInstance(object)
                ? codec.encode(codec.type().cast(object))
                : null;
    }

    @Override
    public @Nullable V get(@Nullable Object key) {
        byte[] bytes = encodeAny(keyCodec, key);
        byte[] value = bytes == null ? null : map.get(bytes);
        return value == null ? null : valueCodec.decode(value);
    }

    @Override
    boolean tryInsert(K key, V value) {
        return map.putIfAbsent(keyCodec.encode(key), valueCodec.encode(value));
    }

    // The conditional writes compare decoded values: stored bytes need not be the ones that the codec would write.

    @Override
    public boolean replace(K key, V expected, V value) {
        byte[] bytes = keyCodec.encode(key);
        byte[] replacement = valueCodec.encode(value);
        for (byte[] stored; (stored = storedIfEqual(bytes, Objects.requireNonNull(expected, "expected"))) != null; ) {
            if (map.replace(bytes, stored, replacement)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public boolean remove(@Nullable Object key, @Nullable Object value) {
        byte[] bytes = encodeAny(keyCodec, key);
        if (bytes == null || value == null || !valueCodec.type().isInstance(value)) {
            return false;
        }
        for (byte[] stored; (stored = storedIfEqual(bytes, valueCodec.type().cast(value))) != null; ) {
            if (map.remove(bytes, stored)) {
                return true;
            }
        }
        return false;
    }

    private byte @Nullable [] storedIfEqual(byte[] key, V expected) {
        byte[] stored = map.get(key);
        return stored != null
                        && Arrays.equals(valueCodec.encode(valueCodec.decode(stored)), valueCodec.encode(expected))
                ? stored
                : null;
    }

    @Override
    public int size() {
        return saturated(map.size());
    }

    @Override
    public void clear() {
        map.clear();
    }

    @Override
    Iterator<Map.Entry<K, V>> entries() {
        Iterator<Map.Entry<byte[], byte[]>> entries = map.iterator();
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return entries.hasNext();
            }

            @Override
            public Map.Entry<K, V> next() {
                Map.Entry<byte[], byte[]> entry = entries.next();
                return Map.entry(keyCodec.decode(entry.getKey()), valueCodec.decode(entry.getValue()));
            }
        };
    }
}
