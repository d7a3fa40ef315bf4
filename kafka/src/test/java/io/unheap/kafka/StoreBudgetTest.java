package io.unheap.kafka;

import static io.unheap.kafka.FakeInstance.key;
import static io.unheap.kafka.UnheapStores.MAX_BYTES_CONFIG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.unheap.collections.SortedBytesMap;
import io.unheap.memory.MemoryBudgetException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.errors.LogAndContinueProcessingExceptionHandler;
import org.apache.kafka.streams.errors.StreamsException;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One budget for each instance, and what happens when it is spent. */
class StoreBudgetTest {
    private static final long BUDGET = 2 << 20;
    private static final byte[] VALUE = new byte[1_000];

    /** Writes until the budget refuses, and returns how many writes it took. */
    private static int fill(StoreKind kind, StateStore store) {
        int[] stored = {0};
        assertThatThrownBy(() -> {
                    for (; stored[0] < 2 * BUDGET / VALUE.length; stored[0]++) {
                        kind.put(store, key(stored[0]), 5, VALUE);
                    }
                })
                .isInstanceOf(StreamsException.class)
                .hasMessageContainingAll("Store orders of task 0_", MAX_BYTES_CONFIG + " is " + BUDGET)
                .hasRootCauseInstanceOf(MemoryBudgetException.class);
        return stored[0];
    }

    @ParameterizedTest
    @EnumSource
    void aRefusedWriteLosesNothingAndALargerBudgetRestoresIt(StoreKind kind) {
        try (FakeInstance small = FakeInstance.withBudget(BUDGET);
                FakeInstance large = FakeInstance.withBudget(4 * BUDGET)) {
            var task = small.task(0);
            StateStore store = task.open(kind.logged());
            int stored = fill(kind, store);
            assertThat(stored).isGreaterThan(1_000);
            assertThat(kind.contents(store)).hasSize(stored);
            assertThat(task.changelog()).hasSize(stored);
            assertThat(small.metric("refused-writes-total")).isEqualTo(1);

            var successor = large.task(0);
            StateStore restored = successor.open(kind.logged());
            successor.context.restoreWithHeaders(StoreKind.NAME, task.changelog());
            assertThat(kind.contents(restored)).isEqualTo(kind.contents(store));
            kind.put(restored, key(stored), 5, VALUE);
            assertThat(kind.contents(restored)).hasSize(stored + 1);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aRestoreThatDoesNotFitNamesTheSetting(StoreKind kind) {
        try (FakeInstance large = FakeInstance.withBudget(BUDGET);
                FakeInstance small = FakeInstance.withBudget(BUDGET / 2)) {
            var task = large.task(0);
            fill(kind, task.open(kind.logged()));
            var successor = small.task(0);
            successor.open(kind.logged());
            assertThatThrownBy(() -> successor.context.restoreWithHeaders(StoreKind.NAME, task.changelog()))
                    .hasMessageContaining(MAX_BYTES_CONFIG + " is " + BUDGET / 2);
        }
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "KEY_VALUE")
    void aWriteWaitsForTheWindowsThatAreBeingFreed(StoreKind kind) {
        try (FakeInstance instance = FakeInstance.withBudget(BUDGET)) {
            StateStore full = instance.open(StoreKind.KEY_VALUE.bare());
            StateStore store = instance.open(kind.bare());
            fill(StoreKind.KEY_VALUE, full);
            // It stands for a large slice, and takes longer than the engine's own waits at the budget.
            SortedBytesMap expired = ((NativeKeyValueStore) full).read(map -> map);
            ((NativeStore<?>) store).tenure().memory.freeInBackground(() -> {
                LockSupport.parkNanos(Duration.ofMillis(400).toNanos());
                expired.close();
            });
            kind.put(store, key("large"), 5, new byte[(int) BUDGET / 4]);
            assertThat(kind.contents(store)).hasSize(1);
        }
    }

    @Test
    void storesAndPartitionsShareItAndAClosedTaskGivesItsShareBack() {
        try (FakeInstance instance = FakeInstance.withBudget(BUDGET)) {
            StateStore first = instance.task(0).open(StoreKind.KEY_VALUE.bare());
            StateStore second = instance.task(1).open(StoreKind.SESSION.bare());
            int alone = fill(StoreKind.KEY_VALUE, first);
            assertThat(fill(StoreKind.SESSION, second)).isLessThan(alone / 10);
            first.close();
            assertThat(fill(StoreKind.SESSION, second)).isGreaterThan(alone / 2);
        }
    }

    @Test
    void instancesWithEqualSettingsEachHaveTheirOwn() {
        try (FakeInstance one = FakeInstance.withBudget(BUDGET);
                FakeInstance other = FakeInstance.withBudget(BUDGET)) {
            StateStore store = other.open(StoreKind.KEY_VALUE.bare());
            int first = fill(StoreKind.KEY_VALUE, one.open(StoreKind.KEY_VALUE.bare()));
            assertThat(other.metric("live-bytes")).isLessThan(BUDGET / 20);
            assertThat(fill(StoreKind.KEY_VALUE, store)).isGreaterThan(first * 9 / 10);
        }
    }

    @Test
    void aStoreThatCannotOpenNamesTheSettingAndKeepsNoShare() {
        try (FakeInstance instance = FakeInstance.withBudget(256 << 10)) {
            List<StateStore> opened = new ArrayList<>();
            assertThatThrownBy(() -> {
                        for (int partition = 0; partition < 100_000; partition++) {
                            opened.add(instance.task(partition).open(StoreKind.KEY_VALUE.bare()));
                        }
                    })
                    .hasMessageContaining(MAX_BYTES_CONFIG);
            opened.forEach(StateStore::close);
            assertThat(instance.metrics().keySet())
                    .noneMatch(name -> name.name().equals("max-bytes"));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theTaskFailsEvenIfTheHandlerWouldContinue(boolean cached, @TempDir Path folder) {
        StreamsBuilder builder = new StreamsBuilder();
        Materialized<String, String, KeyValueStore<Bytes, byte[]>> store = Materialized.as("orders");
        builder.table("input", cached ? store : store.withCachingDisabled());
        Map<String, ?> settings = Map.of(
                MAX_BYTES_CONFIG,
                Long.toString(BUDGET),
                StreamsConfig.PROCESSING_EXCEPTION_HANDLER_CLASS_CONFIG,
                LogAndContinueProcessingExceptionHandler.class);
        try (TopologyTestDriver driver = Drivers.of(builder.build(), folder, settings)) {
            var input = Drivers.input(driver, "input");
            Throwable failure = catchThrowable(() -> {
                for (int i = 0; i < 400; i++) {
                    input.pipeInput("key " + i, "x".repeat(10_000));
                }
            });
            assertThat(failure)
                    .isInstanceOf(StreamsException.class)
                    .cause()
                    .hasMessageContaining(MAX_BYTES_CONFIG + " is " + BUDGET);
        }
    }
}
