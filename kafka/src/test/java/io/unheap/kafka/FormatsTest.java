package io.unheap.kafka;

import static io.unheap.kafka.FakeInstance.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.BytesDeserializer;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.kstream.JoinWindows;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.kstream.SessionWindows;
import org.apache.kafka.streams.kstream.TimeWindows;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.query.KeyQuery;
import org.apache.kafka.streams.query.PositionBound;
import org.apache.kafka.streams.query.Query;
import org.apache.kafka.streams.query.QueryConfig;
import org.apache.kafka.streams.query.QueryResult;
import org.apache.kafka.streams.query.RangeQuery;
import org.apache.kafka.streams.query.TimestampedKeyQuery;
import org.apache.kafka.streams.query.TimestampedRangeQuery;
import org.apache.kafka.streams.query.WindowKeyQuery;
import org.apache.kafka.streams.query.WindowRangeQuery;
import org.apache.kafka.streams.state.BuiltInDslStoreSuppliers.RocksDBDslStoreSuppliers;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * In each of the DSL's formats, the stores get the wrappers that RocksDB gets, answer typed queries as it does, and write
 * the same changelogs. So an application can switch in either direction.
 */
class FormatsTest {
    private static final Instant LATER = Instant.ofEpochMilli(1_000);
    private static final Map<String, List<Query<?>>> QUERIES = new TreeMap<>(Map.of(
            "table",
            List.of(
                    KeyQuery.withKey("b"),
                    KeyQuery.withKey("b").skipCache(),
                    KeyQuery.withKey("absent"),
                    TimestampedKeyQuery.withKey("b"),
                    RangeQuery.withNoBounds(),
                    RangeQuery.withRange("a", "b").withDescendingKeys(),
                    TimestampedRangeQuery.withLowerBound("b")),
            "windows",
            List.of(
                    WindowKeyQuery.withKeyAndWindowStartRange("b", Instant.EPOCH, LATER),
                    WindowRangeQuery.withWindowStartRange(Instant.ofEpochMilli(20), LATER)),
            "sessions",
            List.of(WindowRangeQuery.withKey("b"))));

    @ParameterizedTest
    @ValueSource(strings = {"DEFAULT", "HEADERS"})
    void areThoseOfRocksDb(String format, @TempDir Path folder) {
        assertThat(observe(UnheapDslStoreSuppliers.class, format, folder))
                .hasSizeGreaterThan(100)
                .containsExactlyElementsOf(observe(RocksDBDslStoreSuppliers.class, format, folder));
    }

    private static List<String> observe(Class<?> stores, String format, Path folder) {
        Duration size = Duration.ofMillis(10);
        Duration grace = Duration.ofSeconds(1);
        StreamsBuilder builder = new StreamsBuilder();
        KStream<String, String> input = builder.stream("input");
        input.toTable(Materialized.as("table"));
        input.groupByKey().windowedBy(TimeWindows.ofSizeAndGrace(size, grace)).count(Materialized.as("windows"));
        input.groupByKey()
                .windowedBy(SessionWindows.ofInactivityGapAndGrace(size, grace))
                .count(Materialized.as("sessions"));
        input.outerJoin(
                builder.<String, String>stream("other"),
                (left, right) -> left + right,
                JoinWindows.ofTimeDifferenceWithNoGrace(size));

        Map<String, ?> settings = Map.of(
                StreamsConfig.DSL_STORE_SUPPLIERS_CLASS_CONFIG, stores, StreamsConfig.DSL_STORE_FORMAT_CONFIG, format);
        List<String> seen = new ArrayList<>();
        try (TopologyTestDriver driver = Drivers.of(builder.build(), folder, settings)) {
            for (int i = 0; i < 20; i++) {
                RecordHeaders headers = new RecordHeaders();
                headers.add("trace", bytes(i));
                Drivers.input(driver, "input")
                        .pipeInput(new TestRecord<>(
                                "abc".substring(i % 3, i % 3 + 1), "v" + i, headers, (long) i * i / 4));
            }
            QUERIES.forEach((name, queries) -> {
                StateStore store = driver.getAllStateStores().get(name);
                seen.add(name + " is a " + Objects.requireNonNull(store).getClass());
                queries.forEach(query -> seen.add(answer(store, query)));
            });
            driver.producedTopicNames().stream()
                    .sorted()
                    .forEach(topic -> driver.createOutputTopic(topic, new BytesDeserializer(), new BytesDeserializer())
                            .readRecordsToList()
                            .forEach(logged -> seen.add(topic + " " + logged)));
        }
        return seen;
    }

    private static String answer(StateStore store, Query<?> query) {
        QueryResult<?> result = store.query(query, PositionBound.unbounded(), new QueryConfig(false));
        Object answer = result.getResult();
        if (answer instanceof KeyValueIterator<?, ?> iterator) {
            List<Object> rows = new ArrayList<>();
            iterator.forEachRemaining(rows::add);
            iterator.close();
            answer = rows;
        }
        return answer + " at " + result.getPosition();
    }
}
