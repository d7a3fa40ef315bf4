package io.unheap.kafka.trials;

import static io.unheap.kafka.UnheapStores.MAX_BYTES_CONFIG;
import static io.unheap.kafka.trials.OrdersApp.budgetMetric;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.management.ObjectName;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StoreQueryParameters;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.errors.LogAndContinueProcessingExceptionHandler;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.query.RangeQuery;
import org.apache.kafka.streams.query.StateQueryRequest;
import org.apache.kafka.streams.state.QueryableStoreTypes;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** What only real {@code KafkaStreams} instances show: migration, standbys, global stores and a restart at the budget. */
@Tag("unchecked")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@SuppressWarnings("NullAway.Init") // startBroker sets them
class InstancesOnABrokerTest {
    private static final int ACCOUNTS = 30_000;
    private static final int ORDERS = 2 * ACCOUNTS;
    private static final long ROOMY = 64 << 20;
    private static final String STORE = "totals";

    private final List<KafkaStreams> instances = new ArrayList<>();
    private final List<Throwable> failures = new CopyOnWriteArrayList<>();
    private Workspace workspace;
    private LocalBroker broker;

    @BeforeAll
    void startBroker() throws Exception {
        workspace = new Workspace();
        broker = new LocalBroker(workspace, OrdersApp.ORDERS);
        try (OrderFeed feed = new OrderFeed(broker)) {
            for (int i = 0; i < ORDERS; i++) {
                feed.send(StoreBenchmark.accountName(i % ACCOUNTS), System.currentTimeMillis());
            }
            feed.flush();
        }
    }

    @AfterEach
    void closeInstances() {
        instances.forEach(InstancesOnABrokerTest::leave);
        instances.clear();
        failures.clear();
    }

    @AfterAll
    void stopBroker() {
        try {
            broker.close();
        } finally {
            workspace.close();
        }
    }

    private static void leave(KafkaStreams instance) {
        instance.close(CloseOptions.groupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
    }

    private KafkaStreams summing(String id, Map<String, ?> settings) {
        OrdersApp app = new OrdersApp(id, broker.address, Backend.UNHEAP);
        app.orders(Long.MAX_VALUE).groupByKey().reduce(Totals::plus, Materialized.as(STORE));
        return start(app, settings);
    }

    private KafkaStreams start(OrdersApp app, Map<String, ?> settings) {
        app.settings.put(
                "state.dir",
                workspace.folder.resolve("state-" + instances.size()).toString());
        app.settings.put("commit.interval.ms", 200);
        app.settings.put("heartbeat.interval.ms", 200);
        app.settings.put("session.timeout.ms", 6_000);
        // Tasks then move at once, with no warm-up.
        app.settings.put("acceptable.recovery.lag", Long.MAX_VALUE);
        app.settings.putAll(settings);
        KafkaStreams instance = new KafkaStreams(app.builder.build(), app.settings);
        instances.add(instance);
        instance.setUncaughtExceptionHandler(thrown -> {
            failures.add(thrown);
            return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
        });
        instance.start();
        return instance;
    }

    /** Sums the orders in all the partitions that an instance has, active or standby. */
    private static long ordersIn(KafkaStreams instance) {
        if (instance.state() != KafkaStreams.State.RUNNING) {
            return 0;
        }
        var request = StateQueryRequest.inStore(STORE).withQuery(RangeQuery.<String, Totals>withNoBounds());
        long orders = 0;
        for (var answer : instance.query(request).getPartitionResults().values()) {
            if (answer.isSuccess()) {
                try (var rows = answer.getResult()) {
                    while (rows.hasNext()) {
                        orders += rows.next().value.orders();
                    }
                } catch (InvalidStateStoreException moved) {
                    return 0;
                }
            }
        }
        return orders;
    }

    private static int budgetBeans() throws Exception {
        return ManagementFactory.getPlatformMBeanServer()
                .queryNames(new ObjectName("kafka.streams:type=stream-unheap-metrics,*"), null)
                .size();
    }

    @Test
    void eachInstanceHasItsOwnBudgetAndAMigratedTaskGivesItsMemoryBack() throws Exception {
        KafkaStreams first = summing("moving", Map.of(MAX_BYTES_CONFIG, ROOMY, "num.stream.threads", 2));
        workspace.await("all the orders", () -> broker.committed("moving") == ORDERS && ordersIn(first) == ORDERS);
        long alone = budgetMetric(first, "used-bytes");

        KafkaStreams second = summing("moving", Map.of(MAX_BYTES_CONFIG, 2 * ROOMY, "num.stream.threads", 2));
        workspace.await("two tasks to move", () -> {
            long moved = ordersIn(second);
            return moved > ORDERS * 0.4 && moved + ordersIn(first) == ORDERS;
        });
        assertThat(budgetMetric(first, "used-bytes")).isBetween(alone / 4, alone * 3 / 4);
        assertThat(budgetMetric(first, "max-bytes")).isEqualTo(ROOMY);
        assertThat(budgetMetric(second, "max-bytes")).isEqualTo(2 * ROOMY);
        assertThat(budgetBeans()).isEqualTo(2);

        leave(first);
        assertThat(budgetBeans()).isEqualTo(1);
        workspace.await("the other tasks to move", () -> ordersIn(second) == ORDERS);
        assertThat(failures).isEmpty();
    }

    @Test
    void aStandbyFollowsAndTakesOver() throws Exception {
        KafkaStreams first = summing("standing-by", Map.of("num.standby.replicas", 1));
        KafkaStreams second = summing("standing-by", Map.of("num.standby.replicas", 1));
        workspace.await("both to have everything", () -> ordersIn(first) == ORDERS && ordersIn(second) == ORDERS);
        leave(first);
        workspace.await(
                "the standbys to turn active",
                () -> OrdersApp.runningTasks(second) == LocalBroker.PARTITIONS && ordersIn(second) == ORDERS);
        assertThat(failures).isEmpty();
    }

    @Test
    void aFullInstanceFailsAndALargerOneFinishesExactly() throws Exception {
        KafkaStreams small = summing(
                "outgrowing",
                Map.of(
                        MAX_BYTES_CONFIG,
                        2 << 20,
                        "processing.guarantee",
                        "exactly_once_v2",
                        "processing.exception.handler",
                        LogAndContinueProcessingExceptionHandler.class));
        workspace.await("the failure", () -> small.state() == KafkaStreams.State.ERROR);
        assertThat(failures.getFirst()).hasStackTraceContaining(MAX_BYTES_CONFIG + " is " + (2 << 20));

        KafkaStreams large =
                summing("outgrowing", Map.of(MAX_BYTES_CONFIG, ROOMY, "processing.guarantee", "exactly_once_v2"));
        workspace.await("all the orders", () -> broker.committed("outgrowing") == ORDERS && ordersIn(large) > 0);
        assertThat(ordersIn(large)).isEqualTo(ORDERS);
    }

    @Test
    void aGlobalTableIsInTheBudget() throws Exception {
        OrdersApp app = new OrdersApp("global", broker.address, Backend.UNHEAP);
        app.builder.globalTable(
                OrdersApp.ORDERS, Consumed.with(Serdes.String(), Totals.serde()), Materialized.as(STORE));
        KafkaStreams instance = start(app, Map.of());
        workspace.await("the table", () -> instance.state() == KafkaStreams.State.RUNNING);
        assertThat(instance.store(StoreQueryParameters.fromNameAndType(STORE, QueryableStoreTypes.keyValueStore()))
                        .approximateNumEntries())
                .isEqualTo(ACCOUNTS);
        assertThat(budgetMetric(instance, "live-bytes")).isGreaterThan(50L * ACCOUNTS);
    }
}
