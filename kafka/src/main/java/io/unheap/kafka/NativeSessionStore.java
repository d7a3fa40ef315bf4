package io.unheap.kafka;

import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.query.FailureReason;
import org.apache.kafka.streams.query.Query;
import org.apache.kafka.streams.query.QueryResult;
import org.apache.kafka.streams.query.WindowRangeQuery;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.SessionStore;
import org.jspecify.annotations.Nullable;

/** A session store. An entry's time is its session's end, and its tail the session's start. */
final class NativeSessionStore extends TimedStore implements SessionStore<Bytes, byte[]> {
    NativeSessionStore(String name, long retention) {
        super(name, retention);
    }

    @Override
    Timeline create(InstanceMemory memory) {
        return new Timeline(memory, KeyLayout.WITH_TAIL, retentionPeriod());
    }

    @Override
    TimedKey inChangelog(byte[] key) {
        return KafkaInternals.sessionInChangelog(key);
    }

    @Override
    void set(Timeline timeline, TimedKey id, byte @Nullable [] value) {
        if (value == null) {
            timeline.remove(id);
        } else {
            timeline.put(id, value);
        }
    }

    @Override
    public void put(Windowed<Bytes> session, byte @Nullable [] aggregate) {
        putOrDrop(idOf(session), aggregate);
    }

    /** Unlike a put of null, it does not move stream time. */
    @Override
    public void remove(Windowed<Bytes> session) {
        write(timeline -> {
            timeline.remove(idOf(session));
            return true;
        });
    }

    private static TimedKey idOf(Windowed<Bytes> session) {
        return new TimedKey(
                session.key().get(), session.window().end(), session.window().start());
    }

    @Override
    public byte @Nullable [] fetchSession(Bytes key, long start, long end) {
        return this.<byte @Nullable []>read(timeline -> timeline.get(new TimedKey(key.get(), end, start)));
    }

    /** Only an operator that emits closed sessions asks for this order, so the first call builds its index. */
    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> findSessions(long earliestEnd, long latestEnd) {
        rearrange(Timeline::indexByTime);
        TimedRange range = new TimedRange(null, null, earliestEnd, latestEnd, true);
        return iterate(timeline -> startingBy(Long.MAX_VALUE, timeline.inTimeOrder(range)));
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> findSessions(Bytes key, long earliestEnd, long latestStart) {
        return ofKey(key, earliestEnd, latestStart, true);
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> backwardFindSessions(
            Bytes key, long earliestEnd, long latestStart) {
        return ofKey(key, earliestEnd, latestStart, false);
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> fetch(Bytes key) {
        return ofKey(key, 0, Long.MAX_VALUE, true);
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> backwardFetch(Bytes key) {
        return ofKey(key, 0, Long.MAX_VALUE, false);
    }

    private KeyValueIterator<Windowed<Bytes>, byte[]> ofKey(
            Bytes key, long earliestEnd, long latestStart, boolean forward) {
        return iterate(
                timeline -> startingBy(latestStart, timeline.ofKey(key.get(), earliestEnd, Long.MAX_VALUE, forward)));
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> findSessions(
            @Nullable Bytes firstKey, @Nullable Bytes lastKey, long earliestEnd, long latestStart) {
        return ofKeys(firstKey, lastKey, earliestEnd, latestStart, true);
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> backwardFindSessions(
            @Nullable Bytes firstKey, @Nullable Bytes lastKey, long earliestEnd, long latestStart) {
        return ofKeys(firstKey, lastKey, earliestEnd, latestStart, false);
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> fetch(@Nullable Bytes firstKey, @Nullable Bytes lastKey) {
        return ofKeys(firstKey, lastKey, 0, Long.MAX_VALUE, true);
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> backwardFetch(@Nullable Bytes firstKey, @Nullable Bytes lastKey) {
        return ofKeys(firstKey, lastKey, 0, Long.MAX_VALUE, false);
    }

    private KeyValueIterator<Windowed<Bytes>, byte[]> ofKeys(
            @Nullable Bytes firstKey, @Nullable Bytes lastKey, long earliestEnd, long latestStart, boolean forward) {
        TimedRange range = new TimedRange(bytesOf(firstKey), bytesOf(lastKey), earliestEnd, Long.MAX_VALUE, forward);
        return iterate(firstKey, lastKey, timeline -> startingBy(latestStart, timeline.inKeyOrder(range)));
    }

    private static RowSource<KeyValue<Windowed<Bytes>, byte[]>> startingBy(long latestStart, RowSource<TimedRow> rows) {
        return rows.<KeyValue<Windowed<Bytes>, byte[]>>map(row -> {
            TimedKey id = row.id();
            if (id.tail() > latestStart) {
                return null;
            }
            return KeyValue.pair(
                    new Windowed<>(Bytes.wrap(id.key()), KafkaInternals.sessionWindow(id.tail(), id.time())),
                    row.value());
        });
    }

    @Override
    QueryResult<?> answer(Query<?> query) {
        if (query instanceof WindowRangeQuery<?, ?> range) {
            if (range.getKey().isEmpty()) {
                return QueryResult.forFailure(
                        FailureReason.UNKNOWN_QUERY_TYPE,
                        "Session store " + name() + " answers only WindowRangeQuery.withKey");
            }
            return QueryResult.forResult(fetch((Bytes) range.getKey().get()));
        }
        return QueryResult.forUnknownQueryType(query, this);
    }
}
