package io.unheap.kafka.trials;

import com.sun.management.GarbageCollectionNotificationInfo;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LongSummaryStatistics;
import javax.management.NotificationEmitter;
import javax.management.openmbean.CompositeData;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StoreQueryParameters;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.state.QueryableStoreTypes;

/** The pipeline's application: running totals for each account, with Kafka's defaults, and what they cost the JVM. */
public final class AccountsApp {
    static final String MEASURE = "measure";
    static final String COUNT = "count";
    static final String CLOSE = "close";

    private static final String STORE = "by-account";
    private static final Path STATUS = Path.of("/proc/self/status");

    private final LongSummaryStatistics pauseMillis = new LongSummaryStatistics();

    private AccountsApp() {}

    /** Its arguments are the broker's address, the store and the number of orders. */
    public static void main(String[] arguments) throws Exception {
        AccountsApp watcher = new AccountsApp();
        watcher.watchCollector();
        OrdersApp app = new OrdersApp("accounts-" + arguments[1], arguments[0], Backend.named(arguments[1]));
        app.settings.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, RoomyRocksDb.class.getName());
        app.orders(Long.parseLong(arguments[2])).groupByKey().reduce(Totals::plus, Materialized.as(STORE));
        KafkaStreams streams = app.start();
        Reporter.obey(request -> {
            switch (request) {
                case MEASURE -> watcher.measure(streams);
                case COUNT -> count(streams);
                // Leaving the group spares the next process a wait for the session to time out.
                case CLOSE ->
                    streams.close(
                            CloseOptions.groupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
                default -> throw new IllegalArgumentException(request);
            }
            Reporter.report(request, 1);
        });
        app.keepReporting(streams, 200);
    }

    /** Under G1, every notification is of a pause. */
    private void watchCollector() {
        ManagementFactory.getGarbageCollectorMXBeans()
                .forEach(collector -> ((NotificationEmitter) collector)
                        .addNotificationListener(
                                (notice, nothing) -> paused(
                                        GarbageCollectionNotificationInfo.from((CompositeData) notice.getUserData())),
                                null,
                                null));
    }

    private synchronized void paused(GarbageCollectionNotificationInfo pause) {
        pauseMillis.accept(pause.getGcInfo().getDuration());
    }

    private synchronized void measure(KafkaStreams streams) {
        Reporter.report("pause-total-millis", pauseMillis.getSum());
        Reporter.report("pause-longest-millis", Math.max(0, pauseMillis.getMax()));
        Reporter.report("resident-bytes", peakResidentBytes());
        Reporter.report("native-bytes", OrdersApp.budgetMetric(streams, "committed-bytes"));
        System.gc();
        Reporter.report(
                "heap-bytes",
                ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
    }

    /** Returns 0 outside Linux. */
    private static long peakResidentBytes() {
        try {
            return !Files.exists(STATUS)
                    ? 0
                    : Files.readAllLines(STATUS).stream()
                            .filter(line -> line.startsWith("VmHWM:"))
                            .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
                            .sum();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static void count(KafkaStreams streams) {
        var store = streams.store(
                StoreQueryParameters.fromNameAndType(STORE, QueryableStoreTypes.<String, Totals>keyValueStore()));
        long accounts = 0;
        long cents = 0;
        try (var all = store.all()) {
            for (; all.hasNext(); accounts++) {
                cents += all.next().value.cents();
            }
        }
        Reporter.report("accounts", accounts);
        Reporter.report("cents", cents);
    }
}
