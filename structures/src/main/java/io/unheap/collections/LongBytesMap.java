package io.unheap.collections;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A lock-free hash map from {@code long} keys to records of bytes, which callbacks write and read in native memory. A
 * record may be empty. A reader always sees one whole record, because a write prepares a new one and then swaps it in.
 *
 * <p>If a callback that writes throws, nothing changes. While a callback has a view, its operation is still under way, so
 * under epochs a slow callback delays reclamation.
 */
@SuppressWarnings("exports") // callers do not need the nullness annotations
public interface LongBytesMap extends NativeCollection {
    /** The longest record: 1 GiB. */
    int MAX_RECORD_BYTES = 1 << 30;

    /** Returns a copy of a key's record on the heap, or null. */
    byte @Nullable [] get(long key);

    /** Lends a key's record to {@code reader} without copying it, and returns whether the key is present. */
    boolean read(long key, Consumer<BytesView> reader);

    /** Returns whether a key is present. */
    boolean containsKey(long key);

    /**
     * Sets a key's record to {@code length} bytes that start as zeros and that {@code writer} fills in, and returns whether
     * the key is new. When room runs out during the call, the writer may run more than once.
     */
    boolean put(long key, int length, Consumer<WritableBytesView> writer);

    /** Sets a key's record to a copy of an array, and returns whether the key is new. */
    boolean put(long key, byte[] record);

    /** As {@link #put(long, byte[])}, for part of an array. */
    boolean put(long key, byte[] record, int offset, int length);

    /** As {@link #put(long, byte[])}, for a segment. */
    boolean put(long key, MemorySegment record);

    /** As {@link #put(long, byte[])}, for a buffer's remaining bytes. Its position does not move. */
    boolean put(long key, ByteBuffer record);

    /** As {@link #put(long, byte[])}, for part of a buffer. */
    boolean put(long key, DirectBuffer record, int offset, int length);

    /**
     * As {@link #put(long, int, Consumer)} unless the key is present, and returns whether it added the entry. The writer may
     * run even if it does not.
     */
    boolean putIfAbsent(long key, int length, Consumer<WritableBytesView> writer);

    /** Adds a copy of an array unless the key is present, and returns whether it did. */
    boolean putIfAbsent(long key, byte[] record);

    /**
     * Changes a key's record atomically, and returns whether the key is present. The view starts with the present bytes,
     * and other threads see all of the changes or none. If another thread changes the entry meanwhile, {@code editor} runs
     * again on the newer bytes. It must not write this key itself: one that keeps doing so gets an {@link
     * IllegalStateException}.
     */
    boolean update(long key, Consumer<WritableBytesView> editor);

    /** Removes a key, and returns whether it was present. */
    boolean remove(long key);

    /** Removes a key and then lends its record to {@code reader}; returns false if it was absent. */
    boolean remove(long key, Consumer<BytesView> reader);

    /** Passes each key to {@code action} and lends it the record, in no promised order. */
    void forEach(RecordConsumer action);
}
