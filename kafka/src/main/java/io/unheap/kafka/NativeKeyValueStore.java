package io.unheap.kafka;

import io.unheap.collections.BytesCursor;
import io.unheap.collections.SortedBytesMap;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.query.KeyQuery;
import org.apache.kafka.streams.query.Query;
import org.apache.kafka.streams.query.QueryResult;
import org.apache.kafka.streams.query.RangeQuery;
import org.apache.kafka.streams.query.ResultOrder;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** A key-value store that is one sorted map. Keys and values are stored as they come. */
final class NativeKeyValueStore extends NativeStore<SortedBytesMap> implements KeyValueStore<Bytes, byte[]> {
    NativeKeyValueStore(String name) {
        super(name);
    }

    @Override
    SortedBytesMap create(InstanceMemory memory) {
        return memory.newMap();
    }

    @Override
    void free(SortedBytesMap map) {
        map.close();
    }

    @Override
    void restore(SortedBytesMap map, byte[] key, byte @Nullable [] value) {
        set(map, key, value);
    }

    private static boolean set(SortedBytesMap map, byte[] key, byte @Nullable [] value) {
        return value == null ? map.remove(key) : map.put(key, value);
    }

    @Override
    public void put(Bytes key, byte @Nullable [] value) {
        write(map -> set(map, key.get(), value));
    }

    @Override
    public byte @Nullable [] putIfAbsent(Bytes key, byte @Nullable [] value) {
        return this.<byte @Nullable []>write(
                map -> value == null ? map.get(key.get()) : map.getOrPut(key.get(), value));
    }

    /**
     * Kafka logs the entries only once all are stored. So if the budget refuses one, those before it are here and not in
     * the changelog, until the failing task closes the store.
     */
    @Override
    public void putAll(List<KeyValue<Bytes, byte[]>> entries) {
        entries.forEach(entry -> put(entry.key, entry.value));
    }

    @Override
    public byte @Nullable [] delete(Bytes key) {
        return this.<byte @Nullable []>write(map -> map.getAndRemove(key.get()));
    }

    @Override
    public byte @Nullable [] get(Bytes key) {
        return this.<byte @Nullable []>read(map -> map.get(key.get()));
    }

    @Override
    public KeyValueIterator<Bytes, byte[]> range(@Nullable Bytes from, @Nullable Bytes to) {
        return between(from, to, true);
    }

    @Override
    public KeyValueIterator<Bytes, byte[]> reverseRange(@Nullable Bytes from, @Nullable Bytes to) {
        return between(from, to, false);
    }

    @Override
    public KeyValueIterator<Bytes, byte[]> all() {
        return between(null, null, true);
    }

    @Override
    public KeyValueIterator<Bytes, byte[]> reverseAll() {
        return between(null, null, false);
    }

    private KeyValueIterator<Bytes, byte[]> between(@Nullable Bytes from, @Nullable Bytes to, boolean forward) {
        return iterate(from, to, map -> entries(RowSource.between(map, bytesOf(from), bytesOf(to), forward)));
    }

    @Override
    public <S extends Serializer<P>, P> KeyValueIterator<Bytes, byte[]> prefixScan(P prefix, S serializer) {
        byte[] bytes = Objects.requireNonNull(serializer.serialize(null, prefix), "The prefix serializes to null");
        return iterate(map -> entries(RowSource.of(map.prefixCursor(bytes))));
    }

    private static RowSource<KeyValue<Bytes, byte[]>> entries(RowSource<BytesCursor> rows) {
        return rows.map(entry -> KeyValue.pair(Bytes.wrap(entry.key()), entry.value()));
    }

    @Override
    public long approximateNumEntries() {
        return read(SortedBytesMap::size);
    }

    @Override
    QueryResult<?> answer(Query<?> query) {
        if (query instanceof KeyQuery<?, ?> one) {
            return QueryResult.<byte @Nullable []>forResult(get((Bytes) one.getKey()));
        }
        if (query instanceof RangeQuery<?, ?> range) {
            return QueryResult.forResult(between(
                    (Bytes) range.getLowerBound().orElse(null),
                    (Bytes) range.getUpperBound().orElse(null),
                    range.resultOrder() != ResultOrder.DESCENDING));
        }
        return QueryResult.forUnknownQueryType(query, this);
    }
}
