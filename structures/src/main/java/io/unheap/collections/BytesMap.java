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
 * A lock-free map from bytes to bytes. Keys and values may be empty. Input is copied straight to native memory, and
 * must not change during the call. It is one of these:
 *
 * <ul>
 *   <li>a range of an array or of an Agrona buffer, given by an offset and a length. A range that does not lie within its
 *       array or buffer is refused with {@link IllegalArgumentException};
 *   <li>the remaining bytes of a {@link ByteBuffer}, whose position does not move;
 *   <li>a whole array or segment;
 *   <li>an Agrona buffer's <b>whole capacity</b>. Such a buffer does not know how much has been written to it, so give a
 *       range unless it wraps exactly the bytes that you mean. An expandable buffer seldom does.
 * </ul>
 *
 * <p>While a callback has a view, its operation is still under way, so under epochs a slow callback delays reclamation.
 */
@SuppressWarnings("exports") // callers do not need the nullness annotations
public interface BytesMap extends NativeCollection {
    /** The longest key: 1 MiB. */
    int MAX_KEY_BYTES = 1 << 20;
    /** The longest value: 1 GiB. */
    int MAX_VALUE_BYTES = 1 << 30;

    /**
     * Computes a new value from the present one. It is called again if another thread changes the entry meanwhile. It must
     * not write that key itself: one that keeps doing so gets an {@link IllegalStateException}.
     *
     * @param <T> the type of the new value
     */
    @FunctionalInterface
    interface Remapper<T> {
        /** Returns the new value, or null for none. {@code current} is null if the key is absent. */
        @Nullable
        T apply(@Nullable BytesView current);
    }

    /**
     * Computes a new value from the present one, and leaves it in the array or buffer that was passed to {@code compute}.
     * Otherwise it is like a {@link Remapper}.
     */
    @FunctionalInterface
    interface RangeRemapper {
        /** The result that leaves the key with no value. */
        int NO_VALUE = -1;

        /** Returns the new value's length, or {@link #NO_VALUE}. {@code current} is null if the key is absent. */
        int apply(@Nullable BytesView current);
    }

    /** Returns a copy of a key's value on the heap, or null. */
    byte @Nullable [] get(byte[] key);

    /** As {@link #get(byte[])}, for a range of an array. */
    default byte @Nullable [] get(byte[] key, int keyOffset, int keyLength) {
        return get(Copies.of("key", key, keyOffset, keyLength));
    }

    /** As {@link #get(byte[])}, for a range of a buffer. */
    default byte @Nullable [] get(DirectBuffer key, int keyOffset, int keyLength) {
        return get(Copies.of("key", key, keyOffset, keyLength));
    }

    /** Sets a key's value, and returns whether the key is new. */
    boolean put(byte[] key, byte[] value);

    /** As {@link #put(byte[], byte[])}. */
    boolean put(MemorySegment key, MemorySegment value);

    /** As {@link #put(byte[], byte[])}. */
    boolean put(ByteBuffer key, ByteBuffer value);

    /** As {@link #put(byte[], byte[])}, for each buffer's whole capacity, written or not. */
    boolean put(DirectBuffer key, DirectBuffer value);

    /** As {@link #put(byte[], byte[])}, for ranges of arrays. */
    default boolean put(byte[] key, int keyOffset, int keyLength, byte[] value, int valueOffset, int valueLength) {
        return put(Copies.of("key", key, keyOffset, keyLength), Copies.of("value", value, valueOffset, valueLength));
    }

    /** As {@link #put(byte[], byte[])}, for ranges of buffers. */
    default boolean put(
            DirectBuffer key, int keyOffset, int keyLength, DirectBuffer value, int valueOffset, int valueLength) {
        return put(Copies.of("key", key, keyOffset, keyLength), Copies.of("value", value, valueOffset, valueLength));
    }

    /** Adds an entry unless the key is present, and returns whether it did. */
    boolean putIfAbsent(byte[] key, byte[] value);

    /** As {@link #putIfAbsent(byte[], byte[])}. */
    boolean putIfAbsent(MemorySegment key, MemorySegment value);

    /** As {@link #putIfAbsent(byte[], byte[])}. */
    boolean putIfAbsent(ByteBuffer key, ByteBuffer value);

    /** As {@link #putIfAbsent(byte[], byte[])}, for each buffer's whole capacity, written or not. */
    boolean putIfAbsent(DirectBuffer key, DirectBuffer value);

    /** As {@link #putIfAbsent(byte[], byte[])}, for ranges of arrays. */
    default boolean putIfAbsent(
            byte[] key, int keyOffset, int keyLength, byte[] value, int valueOffset, int valueLength) {
        return putIfAbsent(
                Copies.of("key", key, keyOffset, keyLength), Copies.of("value", value, valueOffset, valueLength));
    }

    /** As {@link #putIfAbsent(byte[], byte[])}, for ranges of buffers. */
    default boolean putIfAbsent(
            DirectBuffer key, int keyOffset, int keyLength, DirectBuffer value, int valueOffset, int valueLength) {
        return putIfAbsent(
                Copies.of("key", key, keyOffset, keyLength), Copies.of("value", value, valueOffset, valueLength));
    }

    /** Sets a key's value if the key is present, and returns whether it is. */
    boolean replace(byte[] key, byte[] value);

    /** As {@link #replace(byte[], byte[])}. */
    boolean replace(MemorySegment key, MemorySegment value);

    /** As {@link #replace(byte[], byte[])}. */
    boolean replace(ByteBuffer key, ByteBuffer value);

    /** As {@link #replace(byte[], byte[])}, for each buffer's whole capacity, written or not. */
    boolean replace(DirectBuffer key, DirectBuffer value);

    /** As {@link #replace(byte[], byte[])}, for ranges of arrays. */
    default boolean replace(byte[] key, int keyOffset, int keyLength, byte[] value, int valueOffset, int valueLength) {
        return replace(
                Copies.of("key", key, keyOffset, keyLength), Copies.of("value", value, valueOffset, valueLength));
    }

    /** As {@link #replace(byte[], byte[])}, for ranges of buffers. */
    default boolean replace(
            DirectBuffer key, int keyOffset, int keyLength, DirectBuffer value, int valueOffset, int valueLength) {
        return replace(
                Copies.of("key", key, keyOffset, keyLength), Copies.of("value", value, valueOffset, valueLength));
    }

    /** Sets a key's value if it is now {@code expected}, and returns whether it did. */
    boolean replace(byte[] key, byte[] expected, byte[] value);

    /** As {@link #replace(byte[], byte[], byte[])}. */
    boolean replace(MemorySegment key, MemorySegment expected, MemorySegment value);

    /** As {@link #replace(byte[], byte[], byte[])}. */
    boolean replace(ByteBuffer key, ByteBuffer expected, ByteBuffer value);

    /** As {@link #replace(byte[], byte[], byte[])}, for each buffer's whole capacity, written or not. */
    boolean replace(DirectBuffer key, DirectBuffer expected, DirectBuffer value);

    /** As {@link #replace(byte[], byte[], byte[])}, for ranges of arrays. */
    default boolean replace(
            byte[] key,
            int keyOffset,
            int keyLength,
            byte[] expected,
            int expectedOffset,
            int expectedLength,
            byte[] value,
            int valueOffset,
            int valueLength) {
        return replace(
                Copies.of("key", key, keyOffset, keyLength),
                Copies.of("expected", expected, expectedOffset, expectedLength),
                Copies.of("value", value, valueOffset, valueLength));
    }

    /** As {@link #replace(byte[], byte[], byte[])}, for ranges of buffers. */
    default boolean replace(
            DirectBuffer key,
            int keyOffset,
            int keyLength,
            DirectBuffer expected,
            int expectedOffset,
            int expectedLength,
            DirectBuffer value,
            int valueOffset,
            int valueLength) {
        return replace(
                Copies.of("key", key, keyOffset, keyLength),
                Copies.of("expected", expected, expectedOffset, expectedLength),
                Copies.of("value", value, valueOffset, valueLength));
    }

    /** Removes a key, and returns whether it was present. */
    boolean remove(byte[] key);

    /** As {@link #remove(byte[])}. */
    boolean remove(MemorySegment key);

    /** As {@link #remove(byte[])}. */
    boolean remove(ByteBuffer key);

    /** As {@link #remove(byte[])}, for the buffer's whole capacity, written or not. */
    boolean remove(DirectBuffer key);

    /** As {@link #remove(byte[])}, for a range of an array. */
    default boolean remove(byte[] key, int keyOffset, int keyLength) {
        return remove(Copies.of("key", key, keyOffset, keyLength));
    }

    /** As {@link #remove(byte[])}, for a range of a buffer. */
    default boolean remove(DirectBuffer key, int keyOffset, int keyLength) {
        return remove(Copies.of("key", key, keyOffset, keyLength));
    }

    /** Removes a key if its value is {@code expected}, and returns whether it did. */
    boolean remove(byte[] key, byte[] expected);

    /** As {@link #remove(byte[], byte[])}. */
    boolean remove(MemorySegment key, MemorySegment expected);

    /** As {@link #remove(byte[], byte[])}. */
    boolean remove(ByteBuffer key, ByteBuffer expected);

    /** As {@link #remove(byte[], byte[])}, for each buffer's whole capacity, written or not. */
    boolean remove(DirectBuffer key, DirectBuffer expected);

    /** As {@link #remove(byte[], byte[])}, for ranges of arrays. */
    default boolean remove(
            byte[] key, int keyOffset, int keyLength, byte[] expected, int expectedOffset, int expectedLength) {
        return remove(
                Copies.of("key", key, keyOffset, keyLength),
                Copies.of("expected", expected, expectedOffset, expectedLength));
    }

    /** As {@link #remove(byte[], byte[])}, for ranges of buffers. */
    default boolean remove(
            DirectBuffer key,
            int keyOffset,
            int keyLength,
            DirectBuffer expected,
            int expectedOffset,
            int expectedLength) {
        return remove(
                Copies.of("key", key, keyOffset, keyLength),
                Copies.of("expected", expected, expectedOffset, expectedLength));
    }

    /** Returns whether a key is present. */
    boolean containsKey(byte[] key);

    /** As {@link #containsKey(byte[])}. */
    boolean containsKey(MemorySegment key);

    /** As {@link #containsKey(byte[])}. */
    boolean containsKey(ByteBuffer key);

    /** As {@link #containsKey(byte[])}, for the buffer's whole capacity, written or not. */
    boolean containsKey(DirectBuffer key);

    /** As {@link #containsKey(byte[])}, for a range of an array. */
    default boolean containsKey(byte[] key, int keyOffset, int keyLength) {
        return containsKey(Copies.of("key", key, keyOffset, keyLength));
    }

    /** As {@link #containsKey(byte[])}, for a range of a buffer. */
    default boolean containsKey(DirectBuffer key, int keyOffset, int keyLength) {
        return containsKey(Copies.of("key", key, keyOffset, keyLength));
    }

    /** Lends a key's value to {@code reader} without copying it, and returns whether the key is present. */
    boolean read(byte[] key, Consumer<BytesView> reader);

    /** As {@link #read(byte[], Consumer)}. */
    boolean read(MemorySegment key, Consumer<BytesView> reader);

    /** As {@link #read(byte[], Consumer)}. */
    boolean read(ByteBuffer key, Consumer<BytesView> reader);

    /** As {@link #read(byte[], Consumer)}, for the buffer's whole capacity, written or not. */
    boolean read(DirectBuffer key, Consumer<BytesView> reader);

    /** As {@link #read(byte[], Consumer)}, for a range of an array. */
    default boolean read(byte[] key, int keyOffset, int keyLength, Consumer<BytesView> reader) {
        return read(Copies.of("key", key, keyOffset, keyLength), reader);
    }

    /** As {@link #read(byte[], Consumer)}, for a range of a buffer. */
    default boolean read(DirectBuffer key, int keyOffset, int keyLength, Consumer<BytesView> reader) {
        return read(Copies.of("key", key, keyOffset, keyLength), reader);
    }

    /** Replaces a key's value atomically by what {@code remapper} returns, and returns whether the key is then present. */
    boolean compute(byte[] key, Remapper<byte[]> remapper);

    /** As {@link #compute(byte[], Remapper)}. */
    boolean compute(MemorySegment key, Remapper<MemorySegment> remapper);

    /** As {@link #compute(byte[], Remapper)}. */
    boolean compute(ByteBuffer key, Remapper<ByteBuffer> remapper);

    /** As {@link #compute(byte[], Remapper)}, for the whole capacity of the key and of the result, written or not. */
    boolean compute(DirectBuffer key, Remapper<DirectBuffer> remapper);

    /**
     * As {@link #compute(byte[], Remapper)}, for a range of an array. The new value is the bytes of {@code value} from
     * {@code valueOffset} on, as many as {@code remapper} says.
     */
    default boolean compute(
            byte[] key, int keyOffset, int keyLength, byte[] value, int valueOffset, RangeRemapper remapper) {
        return compute(Copies.of("key", key, keyOffset, keyLength), current -> {
            int length = remapper.apply(current);
            return length == RangeRemapper.NO_VALUE ? null : Copies.of("value", value, valueOffset, length);
        });
    }

    /**
     * As {@link #compute(byte[], Remapper)}, for a range of a buffer. The new value is the bytes of {@code value} from
     * {@code valueOffset} on, as many as {@code remapper} says.
     */
    default boolean compute(
            DirectBuffer key,
            int keyOffset,
            int keyLength,
            DirectBuffer value,
            int valueOffset,
            RangeRemapper remapper) {
        return compute(Copies.of("key", key, keyOffset, keyLength), current -> {
            int length = remapper.apply(current);
            return length == RangeRemapper.NO_VALUE ? null : Copies.of("value", value, valueOffset, length);
        });
    }

    /** Lends each key and its value to {@code action}, in no promised order. */
    void forEach(BiConsumer<BytesView, BytesView> action);

    /** Returns a weakly consistent iterator over copies of the entries. It holds no native memory, and cannot remove. */
    Iterator<Map.Entry<byte[], byte[]>> iterator();

    /** Returns a live view whose keys and values pass through codecs. Two of them are equal if their bytes are. */
    default <K, V> ConcurrentMap<K, V> asMap(Codec<K> keys, Codec<V> values) {
        return new CodecMapView<>(this, keys, values);
    }
}
