package io.unheap.bytes;

import static io.unheap.bytes.LongRecordMap.NONE;
import static io.unheap.bytes.LongRecordMap.address;
import static io.unheap.bytes.LongRecordMap.length;

import io.unheap.collections.BytesView;
import io.unheap.collections.LongBytesMap;
import io.unheap.collections.RecordConsumer;
import io.unheap.collections.WritableBytesView;
import io.unheap.core.Change;
import io.unheap.core.Facade;
import io.unheap.core.Instance;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.memory.Payloads;
import io.unheap.memory.Words;
import io.unheap.reclaim.Guard;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A {@link LongRecordMap} as a {@link LongBytesMap}. Callbacks run outside the blocks that catch {@link
 * MemoryBudgetException}, so that one from a callback reaches the caller and is not retried as ours.
 */
public final class LongBytesMapFacade extends Facade<LongRecordMap> implements LongBytesMap {
    /** Gives a new record its bytes. */
    private interface Filler<S> {
        void fill(Guard guard, S source, int offset, int length, long address);
    }

    private static final Filler<Object> COPY =
            (guard, input, offset, length, address) -> Inputs.copy(input, offset, length, address);
    private static final Filler<Consumer<WritableBytesView>> CALL = (guard, writer, offset, length, address) -> {
        LongRecordMap.zero(address, length);
        lendToWrite(guard, address, length, writer);
    };

    /** Wraps a built core. */
    public LongBytesMapFacade(Instance<LongRecordMap> instance) {
        super(instance);
    }

    @Override
    public byte @Nullable [] get(long key) {
        try (Guard guard = gate.enter()) {
            long handle = core.pin(guard, key);
            if (handle == NONE) {
                return null;
            }
            byte[] copy = new byte[length(handle)];
            Payloads.read(address(guard, handle), copy, 0, copy.length);
            return copy;
        }
    }

    @Override
    public boolean read(long key, Consumer<BytesView> reader) {
        Objects.requireNonNull(reader, "reader");
        try (Guard guard = gate.enter()) {
            long handle = core.pin(guard, key);
            if (handle != NONE) {
                lendToRead(guard, handle, reader);
            }
            return handle != NONE;
        }
    }

    private static void lendToRead(Guard guard, long handle, Consumer<BytesView> reader) {
        try (ReadView view = Views.read(guard, address(guard, handle), length(handle))) {
            reader.accept(view);
        }
    }

    private static void lendToWrite(Guard guard, long address, int length, Consumer<WritableBytesView> writer) {
        try (WriteView view = Views.write(guard, address, length)) {
            writer.accept(view);
        }
    }

    @Override
    public boolean containsKey(long key) {
        try (Guard guard = gate.enter()) {
            return core.contains(guard, key);
        }
    }

    @Override
    public boolean put(long key, int length, Consumer<WritableBytesView> writer) {
        return write(Change.PUT, key, CALL, Objects.requireNonNull(writer, "writer"), 0, length);
    }

    @Override
    public boolean put(long key, byte[] record) {
        return writeAll(Change.PUT, key, record);
    }

    @Override
    public boolean put(long key, byte[] record, int offset, int length) {
        return putPart(key, record, offset, length);
    }

    @Override
    public boolean put(long key, MemorySegment record) {
        return writeAll(Change.PUT, key, record);
    }

    @Override
    public boolean put(long key, ByteBuffer record) {
        return writeAll(Change.PUT, key, record);
    }

    @Override
    public boolean put(long key, DirectBuffer record, int offset, int length) {
        return putPart(key, record, offset, length);
    }

    @Override
    public boolean putIfAbsent(long key, int length, Consumer<WritableBytesView> writer) {
        return write(Change.PUT_IF_ABSENT, key, CALL, Objects.requireNonNull(writer, "writer"), 0, length);
    }

    @Override
    public boolean putIfAbsent(long key, byte[] record) {
        return writeAll(Change.PUT_IF_ABSENT, key, record);
    }

    private boolean writeAll(Change change, long key, Object record) {
        return write(change, key, COPY, record, 0, Inputs.length("record", record, MAX_RECORD_BYTES));
    }

    private boolean putPart(long key, Object record, int offset, int length) {
        requireRange(Inputs.length("record", record, Integer.MAX_VALUE), offset, length);
        return write(Change.PUT, key, COPY, record, offset, length);
    }

    /** Returns whether the key was absent. */
    private <S> boolean write(Change change, long key, Filler<S> filler, S source, int offset, int length) {
        if (length < 0 || length > MAX_RECORD_BYTES) {
            throw new IllegalArgumentException("length must be from 0 to " + MAX_RECORD_BYTES + ", but is " + length);
        }
        for (int attempt = 0; ; attempt++) {
            try (Guard guard = gate.enter()) {
                long fresh = LongRecordMap.tryAllocate(guard, length);
                if (fresh != NONE) {
                    try {
                        filler.fill(guard, source, offset, length, address(guard, fresh));
                    } catch (Throwable failed) {
                        LongRecordMap.discard(guard, fresh);
                        throw failed;
                    }
                    try {
                        return core.publish(guard, change, key, fresh, NONE) == NONE;
                    } catch (MemoryBudgetException full) {
                        // reclaim, once outside
                    }
                } else if (change == Change.PUT_IF_ABSENT && core.contains(guard, key)) {
                    return false;
                }
            }
            recoverOrThrow(gate, attempt);
        }
    }

    @Override
    public boolean update(long key, Consumer<WritableBytesView> editor) {
        Objects.requireNonNull(editor, "editor");
        for (int attempt = 0; ; ) {
            try (Guard guard = gate.enter()) {
                long handle = core.pin(guard, key);
                if (handle == NONE) {
                    return false;
                }
                long fresh = LongRecordMap.tryAllocate(guard, length(handle));
                if (fresh != NONE) {
                    try {
                        Words.copy(address(guard, handle), address(guard, fresh), length(handle));
                        lendToWrite(guard, address(guard, fresh), length(handle), editor);
                    } catch (Throwable failed) {
                        LongRecordMap.discard(guard, fresh);
                        throw failed;
                    }
                    try {
                        if (core.publish(guard, Change.REPLACE_IF_EQUAL, key, fresh, handle) == handle) {
                            return true;
                        }
                        continue;
                    } catch (MemoryBudgetException full) {
                        // reclaim, once outside
                    }
                }
            }
            recoverOrThrow(gate, attempt++);
        }
    }

    @Override
    public boolean remove(long key) {
        return take(key, null);
    }

    @Override
    public boolean remove(long key, Consumer<BytesView> reader) {
        return take(key, Objects.requireNonNull(reader, "reader"));
    }

    private boolean take(long key, @Nullable Consumer<BytesView> reader) {
        for (int attempt = 0; ; attempt++) {
            long handle = NONE;
            try (Guard guard = gate.enter()) {
                handle = core.take(guard, key);
                if (handle == NONE) {
                    return false;
                }
                try {
                    if (reader != null) {
                        lendToRead(guard, handle, reader);
                    }
                } finally {
                    LongRecordMap.retire(guard, handle);
                }
                return true;
            } catch (MemoryBudgetException full) {
                if (handle != NONE) {
                    throw full;
                }
                recoverOrThrow(gate, attempt);
            }
        }
    }

    @Override
    public void forEach(RecordConsumer action) {
        Objects.requireNonNull(action, "action");
        visitAll(core, (key, unpinned) -> {
            try (Guard guard = gate.enter()) {
                long handle = core.pin(guard, key);
                if (handle != NONE) {
                    try (ReadView view = Views.read(guard, address(guard, handle), length(handle))) {
                        action.accept(key, view);
                    }
                }
            }
        });
    }

    @Override
    public boolean isEmpty() {
        return hasNoEntry(core);
    }

    @Override
    public void clear() {
        visitAll(core, (key, unpinned) -> remove(key));
    }
}
