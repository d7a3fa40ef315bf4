package io.unheap.defaults.bytesmap;

import static io.unheap.memory.Pointers.NULL;

import io.unheap.algorithm.Change;
import io.unheap.bytes.Inputs;
import io.unheap.bytes.Ranges;
import io.unheap.bytes.ReadView;
import io.unheap.bytes.Views;
import io.unheap.collections.BytesMap.RangeRemapper;
import io.unheap.collections.BytesMap.Remapper;
import io.unheap.collections.BytesView;
import io.unheap.facade.Facade;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.reclaim.Gate;
import io.unheap.reclaim.Guard;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The operations on a {@link RecordMap}'s entries, each written once for every kind of input. An argument comes as one of
 * the {@link Inputs} and one of the {@link Ranges}.
 */
final class RecordOperations {
    private final Gate gate;
    private final RecordMap core;

    RecordOperations(Gate gate, RecordMap core) {
        this.gate = gate;
        this.core = core;
    }

    byte @Nullable [] get(Object key, long keyRange) {
        long hash = core.hash(key, keyRange);
        try (Guard guard = gate.enter()) {
            long record = Records.find(core.pin(guard, hash), key, keyRange);
            return record == NULL ? null : Records.copyOfValue(record);
        }
    }

    boolean contains(Object key, long keyRange) {
        long hash = core.hash(key, keyRange);
        try (Guard guard = gate.enter()) {
            return Records.find(core.pin(guard, hash), key, keyRange) != NULL;
        }
    }

    boolean read(Object key, long keyRange, Consumer<BytesView> reader) {
        Objects.requireNonNull(reader, "reader");
        long hash = core.hash(key, keyRange);
        try (Guard guard = gate.enter()) {
            long record = Records.find(core.pin(guard, hash), key, keyRange);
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

    /** Returns whether the key is new. */
    boolean put(Object key, long keyRange, Object value, long valueRange) {
        return !write(Change.PUT, key, keyRange, null, Ranges.NONE, value, valueRange);
    }

    boolean putIfAbsent(Object key, long keyRange, Object value, long valueRange) {
        return !write(Change.PUT_IF_ABSENT, key, keyRange, null, Ranges.NONE, value, valueRange);
    }

    boolean replace(Object key, long keyRange, Object value, long valueRange) {
        return write(Change.REPLACE, key, keyRange, null, Ranges.NONE, value, valueRange);
    }

    boolean replace(Object key, long keyRange, Object expected, long expectedRange, Object value, long valueRange) {
        return write(Change.REPLACE_IF_EQUAL, key, keyRange, expected, expectedRange, value, valueRange);
    }

    boolean remove(Object key, long keyRange) {
        return write(Change.REMOVE, key, keyRange, null, Ranges.NONE, null, Ranges.NONE);
    }

    boolean remove(Object key, long keyRange, Object expected, long expectedRange) {
        return write(Change.REMOVE_IF_EQUAL, key, keyRange, expected, expectedRange, null, Ranges.NONE);
    }

    /** Returns whether the key was present, with the expected value if one is given. A null value removes. */
    private boolean write(
            Change change,
            Object key,
            long keyRange,
            @Nullable Object expected,
            long expectedRange,
            @Nullable Object value,
            long valueRange) {
        long hash = core.hash(key, keyRange);
        for (int attempt = 0; ; attempt++) {
            try (Guard guard = gate.enter()) {
                while (true) {
                    long cell = core.pin(guard, hash);
                    long record = Records.find(cell, key, keyRange);
                    boolean present =
                            record != NULL && (expected == null || Records.hasValue(record, expected, expectedRange));
                    boolean applies = present ? change != Change.PUT_IF_ABSENT : change.inserts();
                    if (!applies || core.tryReplace(guard, hash, cell, record, key, keyRange, value, valueRange)) {
                        return present;
                    }
                }
            } catch (MemoryBudgetException full) {
                Facade.recoverOrThrow(gate, full, attempt);
            }
        }
    }

    /** Computes a value that is the whole of what the remapper returns. */
    boolean compute(Object key, long keyRange, Remapper<?> remapper) {
        return remap(key, keyRange, Objects.requireNonNull(remapper, "remapper"), null, 0);
    }

    /** Computes a value that the remapper leaves in {@code target}. */
    boolean compute(Object key, long keyRange, Object target, int offset, RangeRemapper remapper) {
        Objects.requireNonNull(target, "value");
        return remap(key, keyRange, Objects.requireNonNull(remapper, "remapper"), target, offset);
    }

    /** The remapper is a {@link RangeRemapper} if there is a target. Adapting one kind to the other would allocate. */
    private boolean remap(Object key, long keyRange, Object remapper, @Nullable Object target, int offset) {
        long hash = core.hash(key, keyRange);
        for (int attempt = 0; ; ) {
            MemoryBudgetException noRoom;
            try (Guard guard = gate.enter()) {
                long cell = core.pin(guard, hash);
                long record = Records.find(cell, key, keyRange);
                Object value;
                long range;
                try (ReadView current = record == NULL ? null : lendValue(guard, record)) {
                    if (target == null) {
                        value = ((Remapper<?>) remapper).apply(current);
                        range = value == null ? Ranges.NONE : Ranges.valueRange(value);
                    } else {
                        int length = ((RangeRemapper) remapper).apply(current);
                        value = length == RangeRemapper.NO_VALUE ? null : target;
                        range = value == null ? Ranges.NONE : Ranges.valueRange(value, offset, length);
                    }
                    try { // with the view still open, since the new value may be the view's own buffer
                        if ((record == NULL && value == null)
                                || core.tryReplace(guard, hash, cell, record, key, keyRange, value, range)) {
                            return value != null;
                        }
                        continue;
                    } catch (MemoryBudgetException full) { // ours only: one from the callback goes to the caller
                        noRoom = full;
                    }
                }
            }
            Facade.recoverOrThrow(gate, noRoom, attempt++);
        }
    }

    /** Lends every entry with a hash. */
    void visitCell(long hash, BiConsumer<BytesView, BytesView> action) {
        try (Guard guard = gate.enter()) {
            for (long record = Records.first(core.pin(guard, hash)); record != NULL; record = Records.next(record)) {
                try (ReadView key = Views.read(guard, Records.key(record), Records.keyLength(record));
                        ReadView value = lendValue(guard, record)) {
                    action.accept(key, value);
                }
            }
        }
    }

    /** Removes every entry with a hash. */
    void removeCell(long hash) {
        for (int attempt = 0; ; attempt++) {
            try (Guard guard = gate.enter()) {
                core.removeCell(guard, hash);
                return;
            } catch (MemoryBudgetException full) {
                Facade.recoverOrThrow(gate, full, attempt);
            }
        }
    }
}
