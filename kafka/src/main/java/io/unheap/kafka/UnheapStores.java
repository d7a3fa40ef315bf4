package io.unheap.kafka;

import java.time.Duration;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.SessionBytesStoreSupplier;
import org.apache.kafka.streams.state.WindowBytesStoreSupplier;

/**
 * Suppliers of single state stores in native memory, for {@code Materialized.as}, {@code StreamJoined.with} and any of
 * the builders in Kafka's {@code Stores}. To switch a whole topology, use {@link UnheapDslStoreSuppliers}.
 *
 * <p>The stores keep nothing on disk: Kafka restores them from their changelogs. All those of one {@code KafkaStreams}
 * instance share the budget that {@link #MAX_BYTES_CONFIG} sets.
 */
public final class UnheapStores {
    /**
     * The Streams setting that limits the native memory of all of an instance's stores: a number of bytes from 256 KiB
     * to 64 GiB. The default is half of the machine's or the container's memory.
     */
    public static final String MAX_BYTES_CONFIG = "unheap.max.bytes";

    private UnheapStores() {}

    /** Returns a supplier of key-value stores. */
    public static KeyValueBytesStoreSupplier keyValueStore(String name) {
        return new KeyValueSupplier(name);
    }

    /**
     * Returns a supplier of window stores. A fetch of several keys returns them key by key, each from its oldest window.
     *
     * @param retention how long a window is kept, in stream time, from its start
     * @param retainDuplicates whether a put adds to a window's values instead of replacing them, as joins need
     * @throws IllegalArgumentException if a duration is negative, or the window is longer than the retention
     */
    public static WindowBytesStoreSupplier windowStore(
            String name, Duration retention, Duration windowSize, boolean retainDuplicates) {
        return new WindowSupplier(WindowSpec.of(name, retention, windowSize, retainDuplicates, false));
    }

    /**
     * As {@link #windowStore}, but a fetch of several keys returns the oldest windows first, and reads only the times
     * that it asks for. That suits {@code EmitStrategy.onWindowClose()}, and costs a second copy of each key.
     */
    public static WindowBytesStoreSupplier timeOrderedWindowStore(
            String name, Duration retention, Duration windowSize, boolean retainDuplicates) {
        return new WindowSupplier(WindowSpec.of(name, retention, windowSize, retainDuplicates, true));
    }

    /**
     * Returns a supplier of session stores, which suit either emit strategy.
     *
     * @param retention how long a session is kept, in stream time, from its end
     * @throws IllegalArgumentException if the retention is negative
     */
    public static SessionBytesStoreSupplier sessionStore(String name, Duration retention) {
        return new SessionSupplier(name, retention);
    }
}
