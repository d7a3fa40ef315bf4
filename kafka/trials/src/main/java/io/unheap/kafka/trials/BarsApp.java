package io.unheap.kafka.trials;

import io.unheap.kafka.UnheapStores;
import java.time.Duration;
import java.time.Instant;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StoreQueryParameters;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.TimeWindows;
import org.apache.kafka.streams.query.StateQueryRequest;
import org.apache.kafka.streams.query.WindowRangeQuery;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.QueryableStoreTypes;
import org.apache.kafka.streams.state.ValueAndTimestamp;
import org.apache.kafka.streams.state.WindowStore;

/** The failover's application: it sums orders by symbol and window, exactly once, and sends on every update. */
public final class BarsApp {
    static final String ID = "bars";
    static final String BARS = "bars";
    static final Duration WINDOW = Duration.ofSeconds(5);
    static final Duration GRACE = Duration.ofSeconds(2);
    static final Duration RETENTION = Duration.ofSeconds(60);

    private static final String STORE = "by-symbol";

    private BarsApp() {}

    /** Its argument is the broker's address. */
    public static void main(String[] arguments) throws Exception {
        OrdersApp app = new OrdersApp(ID, arguments[0], Backend.UNHEAP);
        app.settings.put(UnheapStores.MAX_BYTES_CONFIG, 32 << 20);
        app.settings.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
        // Long transactions that send at once, so that the kill is likely to leave records to abort.
        app.settings.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 2_000);
        app.settings.put(StreamsConfig.producerPrefix(ProducerConfig.LINGER_MS_CONFIG), 5);
        app.settings.put(StreamsConfig.mainConsumerPrefix(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG), 6_000);
        app.settings.put(StreamsConfig.mainConsumerPrefix(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG), 500);
        app.orders(Long.MAX_VALUE)
                .groupByKey()
                .windowedBy(TimeWindows.ofSizeAndGrace(WINDOW, GRACE))
                .reduce(
                        Totals::plus,
                        Materialized.<String, Totals, WindowStore<Bytes, byte[]>>as(STORE)
                                .withRetention(RETENTION)
                                .withCachingDisabled())
                .toStream((id, totals) -> barName(id.key(), id.window().start()))
                .to(BARS, Produced.with(Serdes.String(), Totals.serde()));
        KafkaStreams streams = app.start();
        Reporter.obey(since -> query(streams, Instant.ofEpochMilli(Long.parseLong(since))));
        app.keepReporting(streams, 20);
    }

    static String barName(String symbol, long windowStart) {
        return symbol + "@" + windowStart;
    }

    /** Counts the orders in the windows from a time on, through each of the two query APIs. */
    private static void query(KafkaStreams streams, Instant since) {
        Instant forever = Instant.ofEpochMilli(Long.MAX_VALUE);
        var store = streams.store(StoreQueryParameters.fromNameAndType(
                STORE, QueryableStoreTypes.<String, Totals>timestampedWindowStore()));
        Reporter.report("orders-by-first-api", ordersIn(store.fetchAll(since, forever)));

        var query = WindowRangeQuery.<String, ValueAndTimestamp<Totals>>withWindowStartRange(since, forever);
        var answers = streams.query(StateQueryRequest.inStore(STORE).withQuery(query));
        Reporter.report(
                "orders-by-second-api",
                answers.getPartitionResults().values().stream()
                        .mapToLong(answer -> ordersIn(answer.getResult()))
                        .sum());
        Reporter.report("live-bytes", OrdersApp.budgetMetric(streams, "live-bytes"));
        Reporter.report("answered", 1);
    }

    private static long ordersIn(KeyValueIterator<?, ValueAndTimestamp<Totals>> bars) {
        long orders = 0;
        try (bars) {
            while (bars.hasNext()) {
                orders += bars.next().value.value().orders();
            }
        }
        return orders;
    }
}
