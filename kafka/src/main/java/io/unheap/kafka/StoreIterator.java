package io.unheap.kafka;

import java.util.NoSuchElementException;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.jspecify.annotations.Nullable;

/**
 * Kafka's iterator over a store's rows. It is weakly consistent: it returns, once and in order, every entry that is
 * there throughout, and may or may not show the writes made meanwhile.
 *
 * <p>If the store closes, the iterator throws, so that a query does not take part of an answer for the whole. Only for
 * the thread that closed the store does it simply end, which Kafka's suites require.
 *
 * @param <K> a key
 */
class StoreIterator<K> implements KeyValueIterator<K, byte[]> {
    private final Tenure tenure;
    private RowSource<KeyValue<K, byte[]>> rows;
    private @Nullable KeyValue<K, byte[]> ahead;

    StoreIterator(Tenure tenure, RowSource<KeyValue<K, byte[]>> rows) {
        this.tenure = tenure;
        this.rows = rows;
    }

    @Override
    public final boolean hasNext() {
        if (ahead == null && tenure.isOpen()) {
            try {
                ahead = rows.next();
            } catch (IllegalStateException failure) {
                tenure.requireOpen();
                throw failure;
            }
        }
        if (tenure.wasClosedByThisThread()) {
            return false;
        }
        tenure.requireOpen();
        return ahead != null;
    }

    @Override
    public final KeyValue<K, byte[]> next() {
        KeyValue<K, byte[]> row = peek();
        ahead = null;
        return row;
    }

    @Override
    public final K peekNextKey() {
        return peek().key;
    }

    private KeyValue<K, byte[]> peek() {
        if (!hasNext() || ahead == null) {
            throw new NoSuchElementException("The iterator over store " + tenure.store + " has no more entries");
        }
        return ahead;
    }

    @Override
    public final void close() {
        rows = RowSource.empty();
        ahead = null;
    }
}
