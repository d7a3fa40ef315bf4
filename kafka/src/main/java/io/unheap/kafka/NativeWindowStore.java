package io.unheap.kafka;

import java.time.Instant;
import java.util.Optional;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.query.FailureReason;
import org.apache.kafka.streams.query.Query;
import org.apache.kafka.streams.query.QueryResult;
import org.apache.kafka.streams.query.WindowKeyQuery;
import org.apache.kafka.streams.query.WindowRangeQuery;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.WindowStore;
import org.apache.kafka.streams.state.WindowStoreIterator;
import org.jspecify.annotations.Nullable;

/** A window store. An entry's time is its window's start. If it retains duplicates, the tail numbers them. */
final class NativeWindowStore extends TimedStore implements WindowStore<Bytes, byte[]> {
    private final WindowSpec spec;

    NativeWindowStore(WindowSpec spec) {
        super(spec.name(), spec.retention());
        this.spec = spec;
    }

    @Override
    Timeline create(InstanceMemory memory) {
        KeyLayout layout = spec.retainDuplicates() ? KeyLayout.WITH_TAIL : KeyLayout.WITHOUT_TAIL;
        Timeline timeline = new Timeline(memory, layout, spec.retention());
        if (spec.timeOrdered()) {
            timeline.indexByTime();
        }
        return timeline;
    }

    /** The changelog's own sequence numbers start again with each run, so restored duplicates get new ones. */
    @Override
    TimedKey inChangelog(byte[] key) {
        return KafkaInternals.windowInChangelog(key);
    }

    /** By Kafka's contract, a null value does nothing to a store that retains duplicates. */
    @Override
    void set(Timeline timeline, TimedKey id, byte @Nullable [] value) {
        if (value != null) {
            timeline.put(
                    spec.retainDuplicates() ? new TimedKey(id.key(), id.time(), timeline.nextDuplicate()) : id, value);
        } else if (!spec.retainDuplicates()) {
            timeline.remove(id);
        }
    }

    @Override
    public void put(Bytes key, byte @Nullable [] value, long windowStart) {
        putOrDrop(new TimedKey(key.get(), windowStart, 0), value);
    }

    /** Of duplicates, it returns the one that was put last. */
    @Override
    public byte @Nullable [] fetch(Bytes key, long windowStart) {
        return this.<byte @Nullable []>read(timeline -> {
            if (!spec.retainDuplicates()) {
                return timeline.get(new TimedKey(key.get(), windowStart, 0));
            }
            TimedRow last =
                    timeline.ofKey(key.get(), windowStart, windowStart, false).next();
            return last == null ? null : last.value();
        });
    }

    @Override
    public WindowStoreIterator<byte[]> fetch(Bytes key, long from, long to) {
        return ofKey(key, from, to, true);
    }

    @Override
    public WindowStoreIterator<byte[]> backwardFetch(Bytes key, long from, long to) {
        return ofKey(key, from, to, false);
    }

    private WindowStoreIterator<byte[]> ofKey(Bytes key, long from, long to, boolean forward) {
        Tenure tenure = tenure();
        RowSource<TimedRow> rows = read(timeline -> timeline.ofKey(key.get(), from, to, forward));
        return new WindowsOfKey(tenure, rows.map(row -> KeyValue.pair(row.id().time(), row.value())));
    }

    private static final class WindowsOfKey extends StoreIterator<Long> implements WindowStoreIterator<byte[]> {
        WindowsOfKey(Tenure tenure, RowSource<KeyValue<Long, byte[]>> rows) {
            super(tenure, rows);
        }
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> fetch(
            @Nullable Bytes firstKey, @Nullable Bytes lastKey, long from, long to) {
        return ofKeys(firstKey, lastKey, from, to, true);
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> backwardFetch(
            @Nullable Bytes firstKey, @Nullable Bytes lastKey, long from, long to) {
        return ofKeys(firstKey, lastKey, from, to, false);
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> fetchAll(long from, long to) {
        return ofKeys(null, null, from, to, true);
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> backwardFetchAll(long from, long to) {
        return ofKeys(null, null, from, to, false);
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> all() {
        return fetchAll(0, Long.MAX_VALUE);
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> backwardAll() {
        return backwardFetchAll(0, Long.MAX_VALUE);
    }

    private KeyValueIterator<Windowed<Bytes>, byte[]> ofKeys(
            @Nullable Bytes firstKey, @Nullable Bytes lastKey, long from, long to, boolean forward) {
        TimedRange range = new TimedRange(bytesOf(firstKey), bytesOf(lastKey), from, to, forward);
        return iterate(firstKey, lastKey, timeline -> {
            RowSource<TimedRow> rows = spec.timeOrdered() ? timeline.inTimeOrder(range) : timeline.inKeyOrder(range);
            return rows.map(this::windowed);
        });
    }

    private KeyValue<Windowed<Bytes>, byte[]> windowed(TimedRow row) {
        TimedKey id = row.id();
        return KeyValue.pair(
                new Windowed<>(Bytes.wrap(id.key()), KafkaInternals.timeWindow(id.time(), spec.windowSize())),
                row.value());
    }

    @Override
    QueryResult<?> answer(Query<?> query) {
        if (query instanceof WindowKeyQuery<?, ?> one) {
            return QueryResult.forResult(
                    fetch((Bytes) one.getKey(), millis(one.getTimeFrom(), 0), millis(one.getTimeTo(), Long.MAX_VALUE)));
        }
        if (query instanceof WindowRangeQuery<?, ?> range) {
            if (range.getKey().isPresent()) {
                return QueryResult.forFailure(
                        FailureReason.UNKNOWN_QUERY_TYPE,
                        "WindowRangeQuery.withKey is for session stores. Use WindowKeyQuery on store " + name());
            }
            return QueryResult.forResult(
                    fetchAll(millis(range.getTimeFrom(), 0), millis(range.getTimeTo(), Long.MAX_VALUE)));
        }
        return QueryResult.forUnknownQueryType(query, this);
    }

    private static long millis(Optional<Instant> bound, long otherwise) {
        return bound.map(Instant::toEpochMilli).orElse(otherwise);
    }
}
