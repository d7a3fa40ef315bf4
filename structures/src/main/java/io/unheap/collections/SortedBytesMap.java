package io.unheap.collections;

import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A lock-free {@link BytesMap} in the order of {@link java.util.Arrays#compareUnsigned(byte[], byte[])}: byte by byte, from
 * 0x00 to 0xFF, with a key before the longer keys that start with it. {@link #forEach} and {@link #iterator} keep that order.
 *
 * <p>A search lends the key and the value that it finds to a callback, and returns whether it found an entry. A range
 * includes both its ends unless a flag says otherwise. A null end leaves it open on that side, and it is empty if its low
 * end lies above its high end.
 */
@SuppressWarnings("exports") // callers do not need the nullness annotations
public interface SortedBytesMap extends BytesMap {
    /** Sets a key's value, and returns a copy of the value that it had, or null. */
    byte @Nullable [] getAndPut(byte[] key, byte[] value);

    /** Returns a copy of a key's value if the key is present. Otherwise it adds the entry, and returns null. */
    byte @Nullable [] getOrPut(byte[] key, byte[] value);

    /** Removes a key, and returns a copy of the value that it had, or null. */
    byte @Nullable [] getAndRemove(byte[] key);

    /** Finds the entry with the least key. */
    boolean first(BiConsumer<BytesView, BytesView> action);

    /** Finds the entry with the greatest key. */
    boolean last(BiConsumer<BytesView, BytesView> action);

    /** Finds the entry with the greatest key at or below {@code key}. */
    boolean floor(byte[] key, BiConsumer<BytesView, BytesView> action);

    /** Finds the entry with the least key at or above {@code key}. */
    boolean ceiling(byte[] key, BiConsumer<BytesView, BytesView> action);

    /** Finds the entry with the greatest key below {@code key}. */
    boolean lower(byte[] key, BiConsumer<BytesView, BytesView> action);

    /** Finds the entry with the least key above {@code key}. */
    boolean higher(byte[] key, BiConsumer<BytesView, BytesView> action);

    /**
     * Removes the entry with the least key and then lends it to {@code action}; returns false if there is none. The key
     * was the least at some moment of the call: a lesser one may have arrived before it was removed.
     */
    boolean pollFirst(BiConsumer<BytesView, BytesView> action);

    /** As {@link #pollFirst}, for the greatest key. */
    boolean pollLast(BiConsumer<BytesView, BytesView> action);

    /** Lends up to {@code limit} entries to {@code action}, from {@code low} up to {@code high}; returns how many. */
    long scan(byte @Nullable [] low, byte @Nullable [] high, long limit, BiConsumer<BytesView, BytesView> action);

    /** Lends up to {@code limit} entries to {@code action}, from {@code high} down to {@code low}; returns how many. */
    long scanDescending(
            byte @Nullable [] high, byte @Nullable [] low, long limit, BiConsumer<BytesView, BytesView> action);

    /** As {@link #scan}, over the keys that start with {@code prefix}. */
    long scanPrefix(byte[] prefix, long limit, BiConsumer<BytesView, BytesView> action);

    /**
     * Removes up to {@code limit} entries, from {@code low} up to {@code high}, and returns how many. It removes them one
     * at a time, but does not search for each.
     */
    long removeRange(byte @Nullable [] low, byte @Nullable [] high, long limit);

    /** Returns a cursor from {@code low} up to {@code high}. */
    BytesCursor cursor(byte @Nullable [] low, boolean lowInclusive, byte @Nullable [] high, boolean highInclusive);

    /** Returns a cursor from {@code high} down to {@code low}. */
    BytesCursor descendingCursor(
            byte @Nullable [] high, boolean highInclusive, byte @Nullable [] low, boolean lowInclusive);

    /** Returns a cursor up through the keys that start with {@code prefix}. */
    BytesCursor prefixCursor(byte[] prefix);

    /**
     * Returns a live view whose keys and values pass through codecs, in the order of {@code keys}. Two keys, or two values,
     * are equal if their bytes are. Every key in this map must be one that {@code keys} can decode.
     */
    default <K, V> TypedSortedMap<K, V> asSortedMap(OrderedCodec<K> keys, Codec<V> values) {
        return new SortedCodecMapView<>(this, keys, values);
    }
}
