package io.unheap.defaults.bytesmap;

import static io.unheap.memory.Pointers.NULL;

import io.unheap.bytes.BytesFacade;
import io.unheap.bytes.Records;
import io.unheap.bytes.Views;
import io.unheap.collections.BytesMap;
import io.unheap.collections.BytesView;
import io.unheap.collections.Codec;
import io.unheap.facade.BatchCursor;
import io.unheap.facade.Instance;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.reclaim.Guard;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentMap;
import java.util.function.BiConsumer;

/** A {@link RecordMap} as a {@link BytesMap}. Whatever concerns all the entries goes through the hashes in use. */
public final class BytesMapFacade extends BytesFacade<RecordMap> {
    /** Wraps a built core. */
    public BytesMapFacade(Instance<RecordMap> instance) {
        super(instance);
    }

    @Override
    public void forEach(BiConsumer<BytesView, BytesView> action) {
        Objects.requireNonNull(action, "action");
        visitAll(core, (hash, unused) -> visitCell(hash, action));
    }

    @Override
    public Iterator<Map.Entry<byte[], byte[]>> iterator() {
        return new RecordIterator(new BatchCursor(gate, core), this);
    }

    @Override
    public boolean isEmpty() {
        return hasNoEntry(core);
    }

    @Override
    public void clear() {
        visitAll(core, (hash, unused) -> removeCell(hash));
    }

    @Override
    @SuppressWarnings("unchecked") // with that codec, K is String
    public <K, V> ConcurrentMap<K, V> asMap(Codec<K> keys, Codec<V> values) {
        ConcurrentMap<K, V> general = super.asMap(keys, values);
        return keys == Codec.STRING
                ? (ConcurrentMap<K, V>) new StringMapView<>(gate, core, values, (ConcurrentMap<String, V>) general)
                : general;
    }

    /** Lends every entry with a hash. */
    void visitCell(long hash, BiConsumer<BytesView, BytesView> action) {
        try (Guard guard = gate.enter()) {
            long cell = core.pin(guard, hash);
            for (long record = HashCells.first(cell); record != NULL; record = HashCells.next(record)) {
                Records.lend(Views.of(guard), record, action);
            }
        }
    }

    /** Removes every entry with a hash. */
    private void removeCell(long hash) {
        for (int attempt = 0; ; attempt++) {
            try (Guard guard = gate.enter()) {
                core.removeCell(guard, hash);
                return;
            } catch (MemoryBudgetException full) {
                recoverOrThrow(gate, full, attempt);
            }
        }
    }
}
