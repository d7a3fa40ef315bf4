package io.unheap.kafka;

import static io.unheap.kafka.FakeInstance.bytes;
import static io.unheap.kafka.FakeInstance.key;
import static io.unheap.kafka.UnheapStores.MAX_BYTES_CONFIG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.utils.LogCaptureAppender;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.StateRestoreCallback;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.test.InternalMockProcessorContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Bad settings, arguments and times get an error that names them. */
class SettingsTest {
    @ParameterizedTest
    @ValueSource(strings = {"", "4g", "1.5", "lots", "-1", "0", "262143", "68719476737", "99999999999999999999"})
    void aBadBudgetStopsTheApplicationOrTheStore(String value, @TempDir Path folder) {
        Map<String, ?> settings = Map.of(MAX_BYTES_CONFIG, value);
        StreamsBuilder builder = new StreamsBuilder();
        builder.stream("input").groupByKey().count();
        assertThatThrownBy(() -> Drivers.of(builder.build(), folder, settings))
                .isInstanceOf(ConfigException.class)
                .hasMessageContainingAll("value " + value + " ", MAX_BYTES_CONFIG, "256 KiB", "64 GiB");

        try (FakeInstance instance = new FakeInstance(settings)) {
            assertThatThrownBy(() -> instance.open(StoreKind.WINDOW.bare()))
                    .isInstanceOf(ConfigException.class)
                    .hasMessageContaining(MAX_BYTES_CONFIG);
        }
    }

    @Test
    void theBudgetMayBeANumberOrText() {
        for (Object value : new Object[] {4 << 20, 4L << 20, "4194304", " 4194304 "}) {
            try (FakeInstance instance = new FakeInstance(Map.of(MAX_BYTES_CONFIG, value))) {
                instance.open(StoreKind.KEY_VALUE.bare());
                assertThat(instance.metric("max-bytes")).isEqualTo(4 << 20);
            }
        }
    }

    @Test
    void aMisspeltSettingIsPointedOut() {
        try (LogCaptureAppender log = LogCaptureAppender.createAndRegister();
                FakeInstance instance = new FakeInstance(Map.of("unheap.maxbytes", 1 << 20))) {
            instance.open(StoreKind.KEY_VALUE.bare());
            assertThat(log.getMessages()).contains("Ignoring unheap.maxbytes: the only setting is unheap.max.bytes");
        }
    }

    @Test
    void committedReadsByDefaultAreRefused() {
        Map<String, ?> settings = Map.of(
                StreamsConfig.TRANSACTIONAL_STATE_STORES_CONFIG,
                "true",
                StreamsConfig.DEFAULT_INTERACTIVE_QUERY_ISOLATION_LEVEL_CONFIG,
                "read_committed");
        assertThatThrownBy(() -> new UnheapDslStoreSuppliers().configure(settings))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("cannot answer READ_COMMITTED");
    }

    @Test
    void badDurationsNameTheStore() {
        Duration second = Duration.ofSeconds(1);
        assertThatThrownBy(() -> UnheapStores.sessionStore("visits", second.negated()))
                .hasMessageContaining("retention of store visits");
        assertThatThrownBy(() -> UnheapStores.sessionStore("visits", Duration.ofSeconds(Long.MAX_VALUE)))
                .hasMessageContaining("retention of store visits");
        assertThatThrownBy(() -> UnheapStores.windowStore("bars", second, second.negated(), false))
                .hasMessageContaining("window size of store bars");
        assertThatThrownBy(() -> UnheapStores.windowStore("bars", second, second.plusMillis(1), false))
                .hasMessageContainingAll("bars", "1001 ms", "1000 ms");
    }

    @ParameterizedTest
    @EnumSource
    void aStoreOpensOnlyOnce(StoreKind kind) {
        try (FakeInstance instance = FakeInstance.withBudget(1 << 20)) {
            StateStore store = instance.open(kind.bare());
            kind.put(store, key("IBM"), 5, bytes("x"));
            assertThatThrownBy(() -> instance.open(store)).hasMessageContaining("already open");
            assertThat(kind.contents(store)).hasSize(1);
        }
    }

    @Test
    void aStoreThatKafkaWillNotRegisterKeepsNoMemory() {
        InternalMockProcessorContext<?, ?> context = new InternalMockProcessorContext<Object, Object>() {
            @Override
            public void register(StateStore store, StateRestoreCallback callback) {
                throw new IllegalArgumentException("taken");
            }
        };
        StateStore store = StoreKind.KEY_VALUE.bare();
        assertThatThrownBy(() -> store.init(context, store)).hasMessage("taken");
        assertThat(store.isOpen()).isFalse();
        assertThat(context.metrics().metrics().keySet())
                .noneMatch(name -> name.name().equals("max-bytes"));
    }

    @ParameterizedTest
    @EnumSource(names = {"WINDOW", "WINDOW_WITH_DUPLICATES", "TIME_ORDERED_WINDOW"})
    void timesAtBothEndsAreKeptOrCounted(StoreKind kind) {
        try (FakeInstance instance = FakeInstance.withBudget(1 << 20)) {
            StateStore store = instance.open(kind.bare());
            kind.put(store, key("IBM"), -1, bytes("before the epoch"));
            kind.put(store, key("IBM"), Long.MIN_VALUE, bytes("long before"));
            assertThat(instance.metric("dropped-records-total")).isEqualTo(2);
            kind.put(store, key("IBM"), Long.MAX_VALUE - 1, bytes("last"));
            kind.put(store, key("IBM"), Long.MAX_VALUE - StoreKind.RETENTION, bytes("just live"));
            kind.put(store, key("IBM"), Long.MAX_VALUE - StoreKind.RETENTION - 1, bytes("just expired"));
            assertThat(kind.contents(store))
                    .extracting(row -> row.value)
                    .containsExactly(key("just live"), key("last"));
            assertThat(instance.metric("dropped-records-total")).isEqualTo(3);
        }
    }
}
