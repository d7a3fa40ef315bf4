package io.unheap.kafka.trials;

import java.nio.file.Path;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.processor.StateRestoreListener;

/** What both trials' applications share: their settings, their input, and reports of their progress. */
final class OrdersApp {
    static final String ORDERS = "orders";

    final Properties settings = new Properties();
    final StreamsBuilder builder = new StreamsBuilder();

    private final AtomicLong processed = new AtomicLong();
    private final AtomicLong restored = new AtomicLong();
    private final AtomicLong restoreStart = new AtomicLong();

    OrdersApp(String id, String broker, Backend backend) {
        // A child's temporary folder is inside its trial's.
        Path state = Path.of(
                System.getProperty("java.io.tmpdir"),
                "state-" + ProcessHandle.current().pid());
        settings.put(StreamsConfig.APPLICATION_ID_CONFIG, id);
        settings.put(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, broker);
        settings.put(StreamsConfig.STATE_DIR_CONFIG, state.toString());
        settings.put(StreamsConfig.ENABLE_METRICS_PUSH_CONFIG, false);
        settings.put(
                StreamsConfig.DSL_STORE_SUPPLIERS_CLASS_CONFIG,
                backend.suppliers().getClass());
    }

    /** Returns the input. When {@code expected} orders have come, it reports how long they took. */
    KStream<String, Totals> orders(long expected) {
        AtomicLong first = new AtomicLong();
        return builder.stream(ORDERS, Consumed.with(Serdes.String(), Totals.serde()))
                .peek((key, order) -> {
                    long count = processed.incrementAndGet();
                    if (count == 1) {
                        first.set(System.nanoTime());
                    } else if (count == expected) {
                        Reporter.report("processing-nanos", System.nanoTime() - first.get());
                    }
                });
    }

    KafkaStreams start() {
        KafkaStreams streams = new KafkaStreams(builder.build(), settings);
        streams.setUncaughtExceptionHandler(failure -> {
            Reporter.die(failure);
            return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
        });
        streams.setGlobalStateRestoreListener(new StateRestoreListener() {
            @Override
            public void onRestoreStart(TopicPartition changelog, String store, long from, long to) {
                restoreStart.compareAndSet(0, System.nanoTime());
            }

            @Override
            public void onBatchRestored(TopicPartition changelog, String store, long offset, long records) {}

            @Override
            public void onRestoreEnd(TopicPartition changelog, String store, long records) {
                Reporter.report("restore-nanos", System.nanoTime() - restoreStart.get());
                Reporter.report("restored", restored.addAndGet(records));
            }
        });
        streams.start();
        return streams;
    }

    /** Reports progress until the process is killed. */
    void keepReporting(KafkaStreams streams, long periodMillis) throws InterruptedException {
        while (true) {
            Reporter.report("running-tasks", runningTasks(streams));
            Reporter.report("processed", processed.get());
            Thread.sleep(periodMillis);
        }
    }

    /** Returns the number of active tasks, or 0 during a rebalance or a restore. */
    static int runningTasks(KafkaStreams streams) {
        return streams.state() != KafkaStreams.State.RUNNING
                ? 0
                : streams.metadataForLocalThreads().stream()
                        .mapToInt(thread -> thread.activeTasks().size())
                        .sum();
    }

    /** Returns one of the figures of Unheap's budget, or 0 under another store. */
    static long budgetMetric(KafkaStreams streams, String name) {
        return streams.metrics().values().stream()
                .filter(metric -> metric.metricName().group().equals("stream-unheap-metrics"))
                .filter(metric -> metric.metricName().name().equals(name))
                .mapToLong(metric -> ((Number) metric.metricValue()).longValue())
                .sum();
    }
}
