package io.unheap.kafka;

import static io.unheap.kafka.FakeInstance.key;
import static io.unheap.kafka.StoreKind.RETENTION;
import static org.assertj.core.api.Assertions.assertThat;

import org.apache.kafka.common.MetricName;
import org.apache.kafka.streams.processor.StateStore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Memory comes back from expired windows and closed stores, and the metrics show it. */
@Tag("unchecked")
class MemoryReturnTest {
    private static final long MIB = 1 << 20;
    private static final byte[] VALUE = new byte[1_000];

    private final FakeInstance instance = FakeInstance.withBudget(128 * MIB);

    @AfterEach
    void close() {
        instance.close();
    }

    private StateStore filled(StoreKind kind) {
        StateStore store = instance.open(kind.bare());
        for (int i = 0; i < 40_000; i++) {
            kind.put(store, key(i), i / 100, VALUE);
        }
        assertThat(instance.metric("max-bytes")).isEqualTo(128 * MIB);
        assertThat(instance.metric("live-bytes")).isBetween(40_000_000L, instance.metric("used-bytes"));
        assertThat(instance.metric("used-bytes")).isLessThanOrEqualTo(instance.metric("committed-bytes"));
        return store;
    }

    @ParameterizedTest
    @EnumSource
    void aClosedStoresPagesGoBackToTheSystem(StoreKind kind) {
        instance.task(1).open(kind.bare());
        StateStore store = filled(kind);
        var abandoned = kind.all(store);
        assertThat(abandoned.hasNext()).isTrue();
        store.close();
        assertThat(instance.metric("committed-bytes")).isLessThan(4 * MIB);
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "KEY_VALUE")
    void oneLaterRecordFreesWhatItExpires(StoreKind kind) {
        StateStore store = filled(kind);
        var abandoned = kind.all(store);
        assertThat(abandoned.hasNext()).isTrue();
        kind.put(store, key("later"), 10 * RETENTION, VALUE);
        instance.awaitFreeing();
        assertThat(instance.metric("live-bytes")).isLessThan(MIB);
        assertThat(instance.metric("committed-bytes")).isLessThan(8 * MIB);
        assertThat(FakeInstance.drain(abandoned)).hasSizeLessThan(2_000);
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "KEY_VALUE")
    void anEndlessStreamHoldsAQuarterMoreThanItsRetention(StoreKind kind) {
        StateStore store = instance.open(kind.bare());
        long oneRetention = 0;
        for (long time = 0; time < 12 * RETENTION; time++) {
            for (int i = 0; i < 4; i++) {
                kind.put(store, key(time % 50 * 4 + i), time, VALUE);
            }
            if (time == RETENTION - 1) {
                oneRetention = instance.metric("live-bytes");
            } else if (time >= RETENTION && time % 7 == 0) {
                instance.awaitFreeing();
                assertThat(instance.metric("live-bytes")).isBetween(oneRetention * 95 / 100, oneRetention * 130 / 100);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "KEY_VALUE")
    void aSparseStreamStaysSmall(StoreKind kind) {
        StateStore store = instance.open(kind.bare());
        for (int i = 0; i < 5_000; i++) {
            kind.put(store, key(i), 5 * RETENTION * i, VALUE);
        }
        assertThat(kind.contents(store)).hasSize(1);
        assertThat(instance.metric("live-bytes")).isLessThan(MIB / 8);
    }

    @Test
    void theMetricsGoWithTheLastStoreAndComeWithTheNext() {
        StateStore store = filled(StoreKind.KEY_VALUE);
        store.close();
        assertThat(instance.metrics().keySet()).extracting(MetricName::group).doesNotContain("stream-unheap-metrics");
        instance.open(store);
        assertThat(instance.metric("committed-bytes")).isBetween(1L, 4 * MIB);
    }
}
