package io.unheap.kafka;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.query.KeyQuery;
import org.apache.kafka.streams.query.Query;
import org.apache.kafka.streams.query.WindowKeyQuery;
import org.apache.kafka.streams.query.WindowRangeQuery;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.SessionStore;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.WindowBytesStoreSupplier;
import org.apache.kafka.streams.state.WindowStore;
import org.jspecify.annotations.Nullable;

/** Each kind of store behind the same few calls, for the tests that hold for all of them. */
@SuppressWarnings("unchecked") // each kind casts the stores that it made
enum StoreKind {
    KEY_VALUE,
    WINDOW,
    WINDOW_WITH_DUPLICATES,
    TIME_ORDERED_WINDOW,
    SESSION;

    static final String NAME = "orders";
    static final long RETENTION = 1_000;

    private static final Duration KEPT = Duration.ofMillis(RETENTION);

    StateStore bare() {
        return switch (this) {
            case KEY_VALUE -> UnheapStores.keyValueStore(NAME).get();
            case SESSION -> UnheapStores.sessionStore(NAME, KEPT).get();
            default -> windows().get();
        };
    }

    /** Returns a store inside Kafka's wrappers for metrics and the changelog. */
    StateStore logged() {
        return switch (this) {
            case KEY_VALUE ->
                Stores.keyValueStoreBuilder(UnheapStores.keyValueStore(NAME), Serdes.Bytes(), Serdes.ByteArray())
                        .build();
            case SESSION ->
                Stores.sessionStoreBuilder(UnheapStores.sessionStore(NAME, KEPT), Serdes.Bytes(), Serdes.ByteArray())
                        .build();
            default ->
                Stores.windowStoreBuilder(windows(), Serdes.Bytes(), Serdes.ByteArray())
                        .build();
        };
    }

    private WindowBytesStoreSupplier windows() {
        Duration size = Duration.ofMillis(10);
        return this == TIME_ORDERED_WINDOW
                ? UnheapStores.timeOrderedWindowStore(NAME, KEPT, size, false)
                : UnheapStores.windowStore(NAME, KEPT, size, this == WINDOW_WITH_DUPLICATES);
    }

    /** A key-value store ignores the time. */
    void put(StateStore store, Bytes key, long time, byte @Nullable [] value) {
        switch (this) {
            case KEY_VALUE -> ((KeyValueStore<Bytes, byte[]>) store).put(key, value);
            case SESSION ->
                ((SessionStore<Bytes, byte[]>) store)
                        .put(new Windowed<>(key, KafkaInternals.sessionWindow(time / 2, time)), value);
            default -> ((WindowStore<Bytes, byte[]>) store).put(key, value, time);
        }
    }

    byte @Nullable [] get(StateStore store, Bytes key, long time) {
        return switch (this) {
            case KEY_VALUE -> ((KeyValueStore<Bytes, byte[]>) store).get(key);
            case SESSION -> ((SessionStore<Bytes, byte[]>) store).fetchSession(key, time / 2, time);
            default -> ((WindowStore<Bytes, byte[]>) store).fetch(key, time);
        };
    }

    KeyValueIterator<Object, byte[]> all(StateStore store) {
        return switch (this) {
            case KEY_VALUE -> ((KeyValueStore<Object, byte[]>) store).all();
            case SESSION -> erased(((SessionStore<Bytes, byte[]>) store).fetch(null, null));
            default -> erased(((WindowStore<Bytes, byte[]>) store).all());
        };
    }

    private static KeyValueIterator<Object, byte[]> erased(KeyValueIterator<?, byte[]> iterator) {
        return (KeyValueIterator<Object, byte[]>) iterator;
    }

    List<KeyValue<Object, Bytes>> contents(StateStore store) {
        return FakeInstance.drain(all(store));
    }

    Query<?> queryFor(Bytes key) {
        return switch (this) {
            case KEY_VALUE -> KeyQuery.withKey(key);
            case SESSION -> WindowRangeQuery.withKey(key);
            default ->
                WindowKeyQuery.withKeyAndWindowStartRange(key, Instant.EPOCH, Instant.ofEpochMilli(Long.MAX_VALUE));
        };
    }

    /** Returns the values in the result of {@link #queryFor}. */
    List<Bytes> valuesIn(@Nullable Object result) {
        if (result instanceof KeyValueIterator<?, ?> rows) {
            return FakeInstance.drain((KeyValueIterator<?, byte[]>) rows).stream()
                    .map(row -> row.value)
                    .toList();
        }
        return result == null ? List.of() : List.of(Bytes.wrap((byte[]) result));
    }
}
