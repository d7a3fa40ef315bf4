package io.unheap.kafka;

import static io.unheap.kafka.FakeInstance.bytes;
import static io.unheap.kafka.FakeInstance.key;
import static io.unheap.kafka.StoreKind.NAME;
import static io.unheap.kafka.StoreKind.RETENTION;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.query.Position;
import org.apache.kafka.streams.state.internals.WithRetentionPeriod;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What Kafka's wrappers log brings a store back, as a standby or after a failure. */
class RestoreTest {
    private final FakeInstance instance = new FakeInstance(Map.of("__iq.consistency.offset.vector.enabled__", true));
    private final FakeInstance.FakeTask active = instance.task(3);
    private final Random random = new Random(1);
    private int offset;

    @AfterEach
    void close() {
        instance.close();
    }

    /** Writes, overwrites and deletes over several retentions, some of it too late. */
    private void process(StoreKind kind, StateStore store, int records) {
        for (int i = 0; i < records; i++) {
            active.at(++offset);
            long time = Math.max(0, 2L * offset - random.nextInt(1_200)) / 50 * 50;
            kind.put(
                    store,
                    key(random.nextInt(20)),
                    time,
                    random.nextInt(5) == 0 ? null : bytes(("v" + offset).repeat(40)));
        }
    }

    @ParameterizedTest
    @EnumSource
    void aStandbyFollowsTheActiveStoreAndItsPosition(StoreKind kind) {
        StateStore store = active.open(kind.logged());
        var standby = instance.task(3);
        StateStore copy = standby.open(kind.bare());
        for (int batch = 0; batch < 10; batch++) {
            process(kind, store, 200);
            standby.context.restoreWithHeaders(NAME, active.changelog().subList(batch * 200, offset));
            assertThat(kind.contents(copy)).isNotEmpty().isEqualTo(kind.contents(store));
            assertThat(copy.getPosition()).isEqualTo(Position.emptyPosition().withComponent("input", 3, offset));
        }
    }

    @ParameterizedTest
    @EnumSource
    void aRevivedStoreStartsEmptyAndRestores(StoreKind kind) {
        StateStore store = active.open(kind.logged());
        process(kind, store, 1_000);
        var before = kind.contents(store);
        var committed = active.changelog();
        active.at(5_000);
        kind.put(store, key("aborted"), 100 * RETENTION, bytes("far ahead"));
        store.close();

        active.open(store);
        assertThat(kind.contents(store)).isEmpty();
        assertThat(store.getPosition().isEmpty()).isTrue();
        active.context.restoreWithHeaders(NAME, committed);
        assertThat(kind.contents(store)).isNotEmpty().isEqualTo(before);
    }

    @ParameterizedTest
    @EnumSource(names = "WINDOW_WITH_DUPLICATES")
    void duplicatesOfEarlierRunsAreAllKept(StoreKind kind) {
        kind.put(active.open(kind.logged()), key("IBM"), 7, bytes("first run"));
        var successor = instance.task(3);
        StateStore store = successor.open(kind.bare());
        // Each run numbers its duplicates from 1.
        successor.context.restoreWithHeaders(NAME, active.changelog());
        successor.context.restoreWithHeaders(NAME, active.changelog());
        kind.put(store, key("IBM"), 7, bytes("this run"));
        assertThat(kind.contents(store))
                .extracting(row -> row.value)
                .containsExactly(key("first run"), key("first run"), key("this run"));
        assertThat(kind.get(store, key("IBM"), 7)).isEqualTo(bytes("this run"));
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "KEY_VALUE")
    void kafkaLearnsTheRetentionAndCanSkipExpiredRecords(StoreKind kind) {
        assertThat(WithRetentionPeriod.resolveRetentionPeriod(kind.logged())).isEqualTo(RETENTION);
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "KEY_VALUE")
    void anotherKindsChangelogIsRefused(StoreKind kind) {
        active.open(kind.bare());
        assertThatThrownBy(() -> active.context.restore(NAME, List.of(KeyValue.pair(bytes("IBM"), bytes("1")))))
                .hasMessageContainingAll("a key of 3 bytes", "Another kind of store");
    }
}
