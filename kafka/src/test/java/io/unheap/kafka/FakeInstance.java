package io.unheap.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.metrics.Metrics;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.internals.LogContext;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.internals.ProcessorRecordContext;
import org.apache.kafka.streams.processor.internals.metrics.StreamsMetricsImpl;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.internals.ThreadCache;
import org.apache.kafka.test.InternalMockProcessorContext;
import org.apache.kafka.test.MockRecordCollector;

/** What a {@code KafkaStreams} instance is to its stores: settings, metrics and tasks. It closes the stores it opened. */
final class FakeInstance implements AutoCloseable {
    private final Metrics registry = new Metrics();
    private final StreamsMetricsImpl metrics = new StreamsMetricsImpl(registry, "client", Time.SYSTEM);
    private final StreamsConfig config;
    private final List<StateStore> stores = new ArrayList<>();

    FakeInstance(Map<String, ?> settings) {
        Map<String, Object> all = new HashMap<>(settings);
        all.put(StreamsConfig.APPLICATION_ID_CONFIG, "test");
        all.put(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, "127.0.0.1:1"); // required, and never connected to
        config = new StreamsConfig(all, false) {};
    }

    static FakeInstance withBudget(long bytes) {
        return new FakeInstance(Map.of(UnheapStores.MAX_BYTES_CONFIG, bytes));
    }

    FakeTask task(int partition) {
        return new FakeTask(partition);
    }

    <S extends StateStore> S open(S store) {
        return task(0).open(store);
    }

    /** Waits for the expired slices that are being freed. */
    void awaitFreeing() {
        ((NativeStore<?>) stores.getFirst()).tenure().memory.awaitFreeing();
    }

    Map<MetricName, ? extends Metric> metrics() {
        return registry.metrics();
    }

    long metric(String name) {
        return metric(metrics(), name);
    }

    static long metric(Map<MetricName, ? extends Metric> metrics, String name) {
        return metrics.values().stream()
                .filter(metric -> metric.metricName().name().equals(name))
                .map(metric -> ((Number) metric.metricValue()).longValue())
                .reduce(Long::sum)
                .orElseThrow();
    }

    @Override
    public void close() {
        stores.forEach(StateStore::close);
        registry.close();
    }

    static Bytes key(Object text) {
        return Bytes.wrap(bytes(text));
    }

    static byte[] bytes(Object text) {
        return text.toString().getBytes(UTF_8);
    }

    /** Reads and closes an iterator. Values become {@link Bytes}, which have an {@code equals}. */
    static <K> List<KeyValue<K, Bytes>> drain(KeyValueIterator<K, byte[]> iterator) {
        List<KeyValue<K, Bytes>> rows = new ArrayList<>();
        try (iterator) {
            iterator.forEachRemaining(row -> rows.add(KeyValue.pair(row.key, Bytes.wrap(row.value))));
        }
        return rows;
    }

    /** One partition's task, with a record cache and a changelog. */
    final class FakeTask {
        private final MockRecordCollector changelog = new MockRecordCollector();
        private final int partition;
        final InternalMockProcessorContext<Object, Object> context;

        @SuppressWarnings("NullAway") // the stores need no directory
        private FakeTask(int partition) {
            this.partition = partition;
            context = new InternalMockProcessorContext<>(
                    null,
                    Serdes.Bytes(),
                    Serdes.ByteArray(),
                    metrics,
                    config,
                    () -> changelog,
                    new ThreadCache(new LogContext(), 8 << 10, metrics),
                    Time.SYSTEM,
                    new TaskId(0, partition));
        }

        <S extends StateStore> S open(S store) {
            store.init(context, store);
            stores.add(store);
            return store;
        }

        /** Says that the task is processing the record at an offset of the topic "input". */
        void at(long offset) {
            context.setRecordContext(new ProcessorRecordContext(0, offset, partition, "input", new RecordHeaders()));
        }

        /** Returns what the task's stores have logged, as a restore would read it. */
        List<ConsumerRecord<byte[], byte[]>> changelog() {
            return changelog.collected().stream()
                    .map(sent -> logged(((Bytes) sent.key()).get(), (byte[]) sent.value(), sent.headers()))
                    .toList();
        }

        private ConsumerRecord<byte[], byte[]> logged(byte[] key, byte[] value, Headers headers) {
            return new ConsumerRecord<>(
                    "changelog",
                    partition,
                    0,
                    0,
                    TimestampType.CREATE_TIME,
                    0,
                    0,
                    key,
                    value,
                    headers,
                    Optional.empty());
        }
    }
}
