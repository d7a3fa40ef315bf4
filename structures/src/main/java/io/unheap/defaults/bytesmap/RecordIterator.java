package io.unheap.defaults.bytesmap;

import io.unheap.collections.EntryCursor;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Queue;

/** Walks a {@link RecordMap}'s hashes, and copies each one's entries to the heap. */
final class RecordIterator implements Iterator<Map.Entry<byte[], byte[]>> {
    private final EntryCursor hashes;
    private final BytesMapFacade map;
    private final Queue<Map.Entry<byte[], byte[]>> ready = new ArrayDeque<>();

    RecordIterator(EntryCursor hashes, BytesMapFacade map) {
        this.hashes = hashes;
        this.map = map;
    }

    @Override
    public boolean hasNext() {
        while (ready.isEmpty() && hashes.next()) {
            map.visitCell(hashes.key(), (key, value) -> ready.add(Map.entry(key.toByteArray(), value.toByteArray())));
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
}
