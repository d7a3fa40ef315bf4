package io.unheap.bytes;

import static io.unheap.memory.Pointers.NULL;

import io.unheap.collections.BytesMap;
import io.unheap.collections.BytesView;
import io.unheap.collections.EntryCursor;
import io.unheap.core.BatchCursor;
import io.unheap.core.Change;
import io.unheap.core.Facade;
import io.unheap.core.Instance;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.reclaim.Guard;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Queue;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** A {@link RecordMap} as a {@link BytesMap}. */
public final class BytesMapFacade extends Facade<RecordMap> implements BytesMap {
    /** Wraps a built core. */
    public BytesMapFacade(Instance<RecordMap> instance) {
        super(instance);
    }

    @Override
    public byte @Nullable [] get(byte[] key) {
        int keyLength = keyLength(key);
        try (Guard guard = gate.enter()) {
            long record = Records.find(core.pin(guard, core.hash(key, keyLength)), key, keyLength);
            return record == NULL ? null : Records.copyOfValue(record);
        }
    }

    private boolean contains(Object key) {
        return view(key, value -> {});
    }

    private boolean view(Object key, Consumer<BytesView> reader) {
        Objects.requireNonNull(reader, "reader");
        int keyLength = keyLength(key);
        long hash = core.hash(key, keyLength);
        try (Guard guard = gate.enter()) {
            long record = Records.find(core.pin(guard, hash), key, keyLength);
            if (record == NULL) {
                return false;
            }
            try (ReadView value = lendValue(guard, record)) {
                reader.accept(value);
            }
            return true;
        }
    }

    private static ReadView lendValue(Guard guard, long record) {
        return Views.read(guard, Records.value(record), Records.valueLength(record));
    }

    private boolean replaceIfEqual(Object key, Object expected, Object value) {
        Objects.requireNonNull(expected, "expected");
        return write(Change.REPLACE_IF_EQUAL, key, expected, Objects.requireNonNull(value, "value"));
    }

    /** Returns whether the key was present, with the expected value if one is given. A null value removes. */
    private boolean write(Change change, Object key, @Nullable Object expected, @Nullable Object value) {
        int keyLength = keyLength(key);
        int valueLength = valueLength(value);
        long hash = core.hash(key, keyLength);
        for (int attempt = 0; ; attempt++) {
            try (Guard guard = gate.enter()) {
                while (true) {
                    long cell = core.pin(guard, hash);
                    long record = Records.find(cell, key, keyLength);
                    boolean present = record != NULL && (expected == null || Records.hasValue(record, expected));
                    boolean applies = present ? change != Change.PUT_IF_ABSENT : change.inserts();
                    if (!applies || core.tryReplace(guard, hash, cell, record, key, keyLength, value, valueLength)) {
                        return present;
                    }
                }
            } catch (MemoryBudgetException full) {
                recoverOrThrow(gate, full, attempt);
            }
        }
    }

    private boolean remap(Object key, Remapper<?> remapper) {
        Objects.requireNonNull(remapper, "remapper");
        int keyLength = keyLength(key);
        long hash = core.hash(key, keyLength);
        for (int attempt = 0; ; ) {
            MemoryBudgetException noRoom;
            try (Guard guard = gate.enter()) {
                long cell = core.pin(guard, hash);
                long record = Records.find(cell, key, keyLength);
                Object value;
                try (ReadView current = record == NULL ? null : lendValue(guard, record)) {
                    value = remapper.apply(current);
                }
                try {
                    if ((record == NULL && value == null)
                            || core.tryReplace(guard, hash, cell, record, key, keyLength, value, valueLength(value))) {
                        return value != null;
                    }
                    continue;
                } catch (MemoryBudgetException full) { // ours only: one from the callback goes to the caller
                    noRoom = full;
                }
            }
            recoverOrThrow(gate, noRoom, attempt++);
        }
    }

    private static int keyLength(Object key) {
        return Inputs.length("key", key, MAX_KEY_BYTES);
    }

    private static int valueLength(@Nullable Object value) {
        return value == null ? 0 : Inputs.length("value", value, MAX_VALUE_BYTES);
    }

    @Override
    public void forEach(BiConsumer<BytesView, BytesView> action) {
        Objects.requireNonNull(action, "action");
        visitAll(core, (hash, unused) -> visitCell(hash, action));
    }

    private void visitCell(long hash, BiConsumer<BytesView, BytesView> action) {
        try (Guard guard = gate.enter()) {
            for (long record = Records.first(core.pin(guard, hash)); record != NULL; record = Records.next(record)) {
                try (ReadView key = Views.read(guard, Records.key(record), Records.keyLength(record));
                        ReadView value = lendValue(guard, record)) {
                    action.accept(key, value);
                }
            }
        }
    }

    @Override
    public Iterator<Map.Entry<byte[], byte[]>> iterator() {
        EntryCursor hashes = new BatchCursor(gate, core);
        Queue<Map.Entry<byte[], byte[]>> ready = new ArrayDeque<>();
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                while (ready.isEmpty() && hashes.next()) {
                    visitCell(
                            hashes.key(), (key, value) -> ready.add(Map.entry(key.toByteArray(), value.toByteArray())));
                }
                return !ready.isEmpty();
            }

            @Override
            public Map.Entry<byte[], byte[]> next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                return ready.remove();
            }
        };
    }

    @Override
    public boolean isEmpty() {
        return hasNoEntry(core);
    }

    @Override
    public void clear() {
        visitAll(core, (hash, unused) -> {
            for (int attempt = 0; ; attempt++) {
                try (Guard guard = gate.enter()) {
                    core.removeCell(guard, hash);
                    return;
                } catch (MemoryBudgetException full) {
                    recoverOrThrow(gate, full, attempt);
                }
            }
        });
    }

    @Override
    public boolean put(byte[] key, byte[] value) {
        return !write(Change.PUT, key, null, Objects.requireNonNull(value, "value"));
    }

    @Override
    public boolean put(MemorySegment key, MemorySegment value) {
        return !write(Change.PUT, key, null, Objects.requireNonNull(value, "value"));
    }

    @Override
    public boolean put(ByteBuffer key, ByteBuffer value) {
        return !write(Change.PUT, key, null, Objects.requireNonNull(value, "value"));
    }

    @Override
    public boolean put(DirectBuffer key, DirectBuffer value) {
        return !write(Change.PUT, key, null, Objects.requireNonNull(value, "value"));
    }

    @Override
    public boolean putIfAbsent(byte[] key, byte[] value) {
        return !write(Change.PUT_IF_ABSENT, key, null, Objects.requireNonNull(value, "value"));
    }

    @Override
    public boolean putIfAbsent(MemorySegment key, MemorySegment value) {
        return !write(Change.PUT_IF_ABSENT, key, null, Objects.requireNonNull(value, "value"));
    }

    @Override
    public boolean putIfAbsent(ByteBuffer key, ByteBuffer value) {
        return !write(Change.PUT_IF_ABSENT, key, null, Objects.requireNonNull(value, "value"));
    }

    @Override
    public boolean putIfAbsent(DirectBuffer key, DirectBuffer value) {
        return !write(Change.PUT_IF_ABSENT, key, null, Objects.requireNonNull(value, "value"));
    }

    @Override
    public boolean replace(byte[] key, byte[] value) {
        return write(Change.REPLACE, key, null, Objects.requireNonNull(value, "value"));
    }

    @Override
    public boolean replace(MemorySegment key, MemorySegment value) {
        return write(Change.REPLACE, key, null, Objects.requireNonNull(value, "value"));
    }

    @Override
    public boolean replace(ByteBuffer key, ByteBuffer value) {
        return write(Change.REPLACE, key, null, Objects.requireNonNull(value, "value"));
    }

    @Override
    public boolean replace(DirectBuffer key, DirectBuffer value) {
        return write(Change.REPLACE, key, null, Objects.requireNonNull(value, "value"));
    }

    @Override
    public boolean replace(byte[] key, byte[] expected, byte[] value) {
        return replaceIfEqual(key, expected, value);
    }

    @Override
    public boolean replace(MemorySegment key, MemorySegment expected, MemorySegment value) {
        return replaceIfEqual(key, expected, value);
    }

    @Override
    public boolean replace(ByteBuffer key, ByteBuffer expected, ByteBuffer value) {
        return replaceIfEqual(key, expected, value);
    }

    @Override
    public boolean replace(DirectBuffer key, DirectBuffer expected, DirectBuffer value) {
        return replaceIfEqual(key, expected, value);
    }

    @Override
    public boolean remove(byte[] key) {
        return write(Change.REMOVE, key, null, null);
    }

    @Override
    public boolean remove(MemorySegment key) {
        return write(Change.REMOVE, key, null, null);
    }

    @Override
    public boolean remove(ByteBuffer key) {
        return write(Change.REMOVE, key, null, null);
    }

    @Override
    public boolean remove(DirectBuffer key) {
        return write(Change.REMOVE, key, null, null);
    }

    @Override
    public boolean remove(byte[] key, byte[] expected) {
        return write(Change.REMOVE_IF_EQUAL, key, Objects.requireNonNull(expected, "expected"), null);
    }

    @Override
    public boolean remove(MemorySegment key, MemorySegment expected) {
        return write(Change.REMOVE_IF_EQUAL, key, Objects.requireNonNull(expected, "expected"), null);
    }

    @Override
    public boolean remove(ByteBuffer key, ByteBuffer expected) {
        return write(Change.REMOVE_IF_EQUAL, key, Objects.requireNonNull(expected, "expected"), null);
    }

    @Override
    public boolean remove(DirectBuffer key, DirectBuffer expected) {
        return write(Change.REMOVE_IF_EQUAL, key, Objects.requireNonNull(expected, "expected"), null);
    }

    @Override
    public boolean containsKey(byte[] key) {
        return contains(key);
    }

    @Override
    public boolean containsKey(MemorySegment key) {
        return contains(key);
    }

    @Override
    public boolean containsKey(ByteBuffer key) {
        return contains(key);
    }

    @Override
    public boolean containsKey(DirectBuffer key) {
        return contains(key);
    }

    @Override
    public boolean read(byte[] key, Consumer<BytesView> reader) {
        return view(key, reader);
    }

    @Override
    public boolean read(MemorySegment key, Consumer<BytesView> reader) {
        return view(key, reader);
    }

    @Override
    public boolean read(ByteBuffer key, Consumer<BytesView> reader) {
        return view(key, reader);
    }

    @Override
    public boolean read(DirectBuffer key, Consumer<BytesView> reader) {
        return view(key, reader);
    }

    @Override
    public boolean compute(byte[] key, Remapper<byte[]> remapper) {
        return remap(key, remapper);
    }

    @Override
    public boolean compute(MemorySegment key, Remapper<MemorySegment> remapper) {
        return remap(key, remapper);
    }

    @Override
    public boolean compute(ByteBuffer key, Remapper<ByteBuffer> remapper) {
        return remap(key, remapper);
    }

    @Override
    public boolean compute(DirectBuffer key, Remapper<DirectBuffer> remapper) {
        return remap(key, remapper);
    }
}
