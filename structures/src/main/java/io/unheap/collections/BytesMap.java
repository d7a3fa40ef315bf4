package io.unheap.collections;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.ConcurrentMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A lock-free hash map from bytes to bytes. Keys and values may be empty. Input is a whole array, segment or Agrona
 * buffer, or the remaining bytes of a {@link ByteBuffer}, whose position does not move; it is copied straight to native
 * memory, and must not change during the call. While a callback has a view, its operation is still under way, so under
 * epochs a slow callback delays reclamation.
 */
@SuppressWarnings("exports") // callers do not need the nullness annotations
public interface BytesMap extends NativeCollection {
    /** The longest key: 1 MiB. */
    int MAX_KEY_BYTES = 1 << 20;
    /** The longest value: 1 GiB. */
    int MAX_VALUE_BYTES = 1 << 30;

    /**
     * Computes a new value from the present one. It is called again if another thread changes the entry meanwhile.
     *
     * @param <T> the type of the new value
     */
    @FunctionalInterface
    interface Remapper<T> {
        /** Returns the new value, or null for none. {@code current} is null if the key is absent. */
        @Nullable
        T apply(@Nullable BytesView current);
    }

    /** Returns a copy of a key's value on the heap, or null. */
    byte @Nullable [] get(byte[] key);

    /** Sets a key's value, and returns whether the key is new. */
    boolean put(byte[] key, byte[] value);

    /** As {@link #put(byte[], byte[])}. */
    boolean put(MemorySegment key, MemorySegment value);

    /** As {@link #put(byte[], byte[])}. */
    boolean put(ByteBuffer key, ByteBuffer value);

    /** As {@link #put(byte[], byte[])}. */
    boolean put(DirectBuffer key, DirectBuffer value);

    /** Adds an entry unless the key is present, and returns whether it did. */
    boolean putIfAbsent(byte[] key, byte[] value);

    /** As {@link #putIfAbsent(byte[], byte[])}. */
    boolean putIfAbsent(MemorySegment key, MemorySegment value);

    /** As {@link #putIfAbsent(byte[], byte[])}. */
    boolean putIfAbsent(ByteBuffer key, ByteBuffer value);

    /** As {@link #putIfAbsent(byte[], byte[])}. */
    boolean putIfAbsent(DirectBuffer key, DirectBuffer value);

    /** Sets a key's value if the key is present, and returns whether it is. */
    boolean replace(byte[] key, byte[] value);

    /** As {@link #replace(byte[], byte[])}. */
    boolean replace(MemorySegment key, MemorySegment value);

    /** As {@link #replace(byte[], byte[])}. */
    boolean replace(ByteBuffer key, ByteBuffer value);

    /** As {@link #replace(byte[], byte[])}. */
    boolean replace(DirectBuffer key, DirectBuffer value);

    /** Sets a key's value if it is now {@code expected}, and returns whether it did. */
    boolean replace(byte[] key, byte[] expected, byte[] value);

    /** As {@link #replace(byte[], byte[], byte[])}. */
    boolean replace(MemorySegment key, MemorySegment expected, MemorySegment value);

    /** As {@link #replace(byte[], byte[], byte[])}. */
    boolean replace(ByteBuffer key, ByteBuffer expected, ByteBuffer value);

    /** As {@link #replace(byte[], byte[], byte[])}. */
    boolean replace(DirectBuffer key, DirectBuffer expected, DirectBuffer value);

    /** Removes a key, and returns whether it was present. */
    boolean remove(byte[] key);

    /** As {@link #remove(byte[])}. */
    boolean remove(MemorySegment key);

    /** As {@link #remove(byte[])}. */
    boolean remove(ByteBuffer key);

    /** As {@link #remove(byte[])}. */
    boolean remove(DirectBuffer key);

    /** Removes a key if its value is {@code expected}, and returns whether it did. */
    boolean remove(byte[] key, byte[] expected);

    /** As {@link #remove(byte[], byte[])}. */
    boolean remove(MemorySegment key, MemorySegment expected);

    /** As {@link #remove(byte[], byte[])}. */
    boolean remove(ByteBuffer key, ByteBuffer expected);

    /** As {@link #remove(byte[], byte[])}. */
    boolean remove(DirectBuffer key, DirectBuffer expected);

    /** Returns whether a key is present. */
    boolean containsKey(byte[] key);

    /** As {@link #containsKey(byte[])}. */
    boolean containsKey(MemorySegment key);

    /** As {@link #containsKey(byte[])}. */
    boolean containsKey(ByteBuffer key);

    /** As {@link #containsKey(byte[])}. */
    boolean containsKey(DirectBuffer key);

    /** Lends a key's value to {@code reader} without copying it, and returns whether the key is present. */
    boolean read(byte[] key, Consumer<BytesView> reader);

    /** As {@link #read(byte[], Consumer)}. */
    boolean read(MemorySegment key, Consumer<BytesView> reader);

    /** As {@link #read(byte[], Consumer)}. */
    boolean read(ByteBuffer key, Consumer<BytesView> reader);

    /** As {@link #read(byte[], Consumer)}. */
    boolean read(DirectBuffer key, Consumer<BytesView> reader);

    /** Replaces a key's value atomically by what {@code remapper} returns, and returns whether the key is then present. */
    boolean compute(byte[] key, Remapper<byte[]> remapper);

    /** As {@link #compute(byte[], Remapper)}. */
    boolean compute(MemorySegment key, Remapper<MemorySegment> remapper);

    /** As {@link #compute(byte[], Remapper)}. */
    boolean compute(ByteBuffer key, Remapper<ByteBuffer> remapper);

    /** As {@link #compute(byte[], Remapper)}. */
    boolean compute(DirectBuffer key, Remapper<DirectBuffer> remapper);

    /** Lends each key and its value to {@code action}, in no promised order. */
    void forEach(BiConsumer<BytesView, BytesView> action);

    /** Returns a weakly consistent iterator over copies of the entries. It holds no native memory, and cannot remove. */
    Iterator<Map.Entry<byte[], byte[]>> iterator();

    /** Returns a live view whose keys and values pass through codecs. Two of them are equal if their bytes are. */
    default <K, V> ConcurrentMap<K, V> asMap(Codec<K> keys, Codec<V> values) {
        return new CodecMapView<>(this, keys, values);
    }
}
