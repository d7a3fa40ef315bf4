package io.unheap.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.BuiltInDslStoreSuppliers.InMemoryDslStoreSuppliers;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random topologies, fed late records, emit the same in the same order on Unheap's stores as on Kafka's in-memory ones. */
class RandomTopologiesTest {
    private static final int RECORDS = 300;
    private static final int OPERATORS = RandomTopology.Operator.values().length;

    /** Each operator comes first once in each format. */
    static LongStream seeds() {
        return Seeds.first(2 * OPERATORS);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void emitWhatKafkasStoresDo(long seed, @TempDir Path folder) {
        List<String> expected = run(seed, InMemoryDslStoreSuppliers.class, folder);
        List<String> actual = run(seed, UnheapDslStoreSuppliers.class, folder);

        assertThat(expected).hasSizeGreaterThan(10);
        for (int i = 0; i < Math.min(expected.size(), actual.size()); i++) {
            assertThat(actual.get(i))
                    .as("line %d of %s", i, new RandomTopology(seed).operators)
                    .isEqualTo(expected.get(i));
        }
        assertThat(actual.size()).isEqualTo(expected.size());
    }

    private static List<String> run(long seed, Class<?> stores, Path folder) {
        RandomTopology made = new RandomTopology(seed);
        Map<String, ?> settings = Map.of(
                StreamsConfig.DSL_STORE_SUPPLIERS_CLASS_CONFIG,
                stores,
                StreamsConfig.DSL_STORE_FORMAT_CONFIG,
                seed / OPERATORS % 2 == 0 ? "DEFAULT" : "HEADERS");
        try (TopologyTestDriver driver = Drivers.of(made.topology, folder, settings)) {
            feed(driver, new Random(seed));
            List<String> lines = new ArrayList<>(made.emitted);
            driver.createOutputTopic("output", new StringDeserializer(), new StringDeserializer())
                    .readRecordsToList()
                    .forEach(sent -> lines.add(sent.key() + "=" + sent.value() + " at " + sent.timestamp()));
            lines.add("dropped " + FakeInstance.metric(driver.metrics(), "dropped-records-total"));
            assertThat(driver.metrics().keySet().stream()
                            .anyMatch(name -> name.tags().containsKey("unheap-state-id")))
                    .isEqualTo(stores == UnheapDslStoreSuppliers.class);
            return lines;
        }
    }

    private static void feed(TopologyTestDriver driver, Random random) {
        var inputs = RandomTopology.TOPICS.stream()
                .map(topic -> Drivers.input(driver, topic))
                .toList();
        long now = 0;
        for (int i = 0; i < RECORDS; i++) {
            now += random.nextInt(100) == 0 ? 500 : random.nextInt(8);
            long lateness = random.nextInt(4) == 0 ? random.nextInt(random.nextBoolean() ? 40 : 400) : 0;
            int topic = random.nextBoolean() ? 0 : random.nextInt(inputs.size());
            boolean deletion = topic >= 2 && random.nextInt(5) == 0;
            inputs.get(topic)
                    .pipeInput(
                            RandomTopology.key(random.nextInt(RandomTopology.KEYS)),
                            deletion ? null : RandomTopology.padded("v" + i),
                            Math.max(0, now - lateness));
            // Closed windows and unmatched records are emitted at most once a second of the wall clock.
            driver.advanceWallClockTime(Duration.ofMillis(random.nextInt(800)));
        }
    }
}
