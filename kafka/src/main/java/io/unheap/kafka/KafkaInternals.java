package io.unheap.kafka;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.streams.errors.ProcessorStateException;
import org.apache.kafka.streams.errors.StreamsException;
import org.apache.kafka.streams.errors.internals.FailedProcessingException;
import org.apache.kafka.streams.kstream.Window;
import org.apache.kafka.streams.kstream.internals.SessionWindow;
import org.apache.kafka.streams.kstream.internals.TimeWindow;
import org.apache.kafka.streams.processor.StateRestoreCallback;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.processor.internals.ChangelogRecordDeserializationHelper;
import org.apache.kafka.streams.processor.internals.RecordBatchingStateRestoreCallback;
import org.apache.kafka.streams.processor.internals.metrics.StreamsMetricsImpl;
import org.apache.kafka.streams.processor.internals.metrics.TaskMetrics;
import org.apache.kafka.streams.query.Position;
import org.apache.kafka.streams.query.QueryConfig;
import org.apache.kafka.streams.state.internals.WithRetentionPeriod;
import org.jspecify.annotations.Nullable;

/**
 * All that the stores use or assume beyond the public API of Kafka Streams, each with the reason. It is tested with
 * 4.4.0. Read this file again when Kafka's version changes.
 */
final class KafkaInternals {
    /**
     * Kafka's record cache sorts windows by {@code time / segmentIntervalMs}, then by key, then by time, and merges
     * them with a store's results on the assumption that those are in the same order. This interval sorts by time.
     */
    static final long CACHE_IN_TIME_ORDER = 1;

    /**
     * This interval sorts by key: it is the only divisor that takes every time to 0, {@code Long.MAX_VALUE} included.
     * That matters for speed too. Over a store that is not persistent, the cache copies all its keys between the two
     * ends of a fetch, and a search for sessions always ends at {@code Long.MAX_VALUE}. With any other interval, each
     * record of a session aggregation would copy much of the cache.
     */
    static final long CACHE_IN_KEY_ORDER = Long.MIN_VALUE;

    private static final String POSITIONS_IN_CHANGELOG = "__iq.consistency.offset.vector.enabled__";

    private KafkaInternals() {}

    /** A store that tells Kafka its retention, so that a restore can skip the expired part of the changelog. */
    interface Expiring extends WithRetentionPeriod {}

    /** Fails with a plain message where an older Kafka would later fail to link. */
    static void requireSupportedVersion() {
        try {
            QueryConfig.class.getMethod("getIsolationLevel");
        } catch (NoSuchMethodException older) {
            throw new IllegalStateException(
                    "Unheap's stores need Kafka Streams 4.4.0 or later, but an older one is on the class path", older);
        }
    }

    // Windows are equal only if their classes are, and the DSL casts them.

    static Window timeWindow(long start, long size) {
        return new TimeWindow(start, size > Long.MAX_VALUE - start ? Long.MAX_VALUE : start + size);
    }

    static Window sessionWindow(long start, long end) {
        return new SessionWindow(start, end);
    }

    /** Reads a window's changelog record, whose key ends in the window's start (8 bytes) and a sequence number (4). */
    static TimedKey windowInChangelog(byte[] key) {
        int length = keyLength(key, Long.BYTES + Integer.BYTES, "window");
        return new TimedKey(Arrays.copyOf(key, length), ByteBuffer.wrap(key).getLong(length), 0);
    }

    /** Reads a session's changelog record, whose key ends in the session's end (8 bytes) and its start (8). */
    static TimedKey sessionInChangelog(byte[] key) {
        int length = keyLength(key, 2 * Long.BYTES, "session");
        ByteBuffer buffer = ByteBuffer.wrap(key);
        return new TimedKey(Arrays.copyOf(key, length), buffer.getLong(length), buffer.getLong(length + Long.BYTES));
    }

    private static int keyLength(byte[] key, int suffix, String kind) {
        if (key.length < suffix) {
            throw new ProcessorStateException("The changelog has a key of " + key.length + " bytes, but a " + kind
                    + " store's have at least " + suffix + ". Another kind of store has written to the topic");
        }
        return key.length - suffix;
    }

    /**
     * Returns a callback that applies changelog records and merges the positions in their headers. The public
     * callbacks are not shown the headers.
     *
     * @param exclusively runs a batch while nothing else writes or queries
     */
    static StateRestoreCallback restorer(
            StateStoreContext context,
            Position position,
            Consumer<Runnable> exclusively,
            BiConsumer<byte[], byte @Nullable []> apply) {
        boolean positions =
                Boolean.parseBoolean(String.valueOf(context.appConfigs().get(POSITIONS_IN_CHANGELOG)));
        return (RecordBatchingStateRestoreCallback) records -> exclusively.accept(() -> {
            for (ConsumerRecord<byte[], byte[]> record : records) {
                apply.accept(record.key(), record.value());
                ChangelogRecordDeserializationHelper.applyChecksAndUpdatePosition(record, positions, position);
            }
        });
    }

    /**
     * Adds one to a task's {@code dropped-records} metrics, which the public API cannot reach. The sensor is looked up
     * each time, because Kafka replaces it when a task turns from standby to active.
     */
    static void countDroppedRecord(StateStoreContext context, String streamThread) {
        if (context.metrics() instanceof StreamsMetricsImpl metrics) {
            TaskMetrics.droppedRecordsSensor(streamThread, context.taskId().toString(), metrics)
                    .record();
        }
    }

    /**
     * Returns an exception that fails the task. Any public one would go to the {@code processing.exception.handler},
     * and one that continues would then skip every record that needs memory. Kafka reports this exception's message in
     * some places and only its cause in others, so both have the text.
     */
    static StreamsException taskFailure(String store, String message, Throwable cause) {
        return new FailedProcessingException(message, store, new ProcessorStateException(message, cause));
    }
}
