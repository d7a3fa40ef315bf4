package io.unheap.kafka;

import static io.unheap.kafka.FakeInstance.bytes;
import static io.unheap.kafka.FakeInstance.key;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.query.FailureReason;
import org.apache.kafka.streams.query.Position;
import org.apache.kafka.streams.query.PositionBound;
import org.apache.kafka.streams.query.Query;
import org.apache.kafka.streams.query.QueryConfig;
import org.apache.kafka.streams.query.QueryResult;
import org.apache.kafka.streams.query.WindowRangeQuery;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Interactive queries: positions and bounds, and other threads reading while the store is written, expired or closed. */
class QueriesTest {
    private static final QueryConfig PLAIN = new QueryConfig(false);

    private final FakeInstance instance = FakeInstance.withBudget(64 << 20);
    private final FakeInstance.FakeTask task = instance.task(2);

    @AfterEach
    void close() {
        instance.close();
    }

    private static PositionBound at(String topic, int partition, long offset) {
        return PositionBound.at(Position.emptyPosition().withComponent(topic, partition, offset));
    }

    private static CompletableFuture<Void> onAnotherThread(Runnable work) {
        return CompletableFuture.runAsync(work, each -> new Thread(each).start());
    }

    @ParameterizedTest
    @EnumSource
    void aQueryWaitsForItsOwnPartitionsBound(StoreKind kind) {
        StateStore store = task.open(kind.bare());
        Query<?> query = kind.queryFor(key("IBM"));
        task.at(7);
        kind.put(store, key("IBM"), 5, bytes("x"));

        for (PositionBound met : List.of(PositionBound.unbounded(), at("input", 2, 7), at("input", 1, 99))) {
            QueryResult<?> result = store.query(query, met, new QueryConfig(true));
            assertThat(kind.valuesIn(result.getResult())).containsExactly(key("x"));
            assertThat(result.getPosition()).isEqualTo(at("input", 2, 7).position());
            assertThat(result.getExecutionInfo()).hasSize(1);
        }
        for (PositionBound ahead : List.of(at("input", 2, 8), at("other", 2, 0))) {
            assertThat(store.query(query, ahead, PLAIN).getFailureReason()).isEqualTo(FailureReason.NOT_UP_TO_BOUND);
        }

        Position earlier = store.query(query, PositionBound.unbounded(), PLAIN).getPosition();
        task.at(8);
        kind.put(store, key("IBM"), 5, null);
        assertThat(store.query(query, at("input", 2, 8), PLAIN).isSuccess()).isTrue();
        assertThat(earlier).isEqualTo(at("input", 2, 7).position());
    }

    @ParameterizedTest
    @EnumSource
    void aQueryOfAnotherKindFails(StoreKind kind) {
        StateStore store = task.open(kind.bare());
        Query<?> foreign = kind == StoreKind.SESSION
                ? WindowRangeQuery.withWindowStartRange(Instant.EPOCH, Instant.EPOCH)
                : StoreKind.SESSION.queryFor(key("IBM"));
        for (Query<?> query : List.of(foreign, new Query<String>() {})) {
            assertThat(store.query(query, PositionBound.unbounded(), PLAIN).getFailureReason())
                    .isEqualTo(FailureReason.UNKNOWN_QUERY_TYPE);
        }
    }

    @Test
    void aQueryThatThrowsBecomesAFailure() {
        QueryResult<?> result = task.open(StoreKind.WINDOW.bare())
                .query(
                        WindowRangeQuery.withWindowStartRange(Instant.EPOCH, Instant.MAX),
                        PositionBound.unbounded(),
                        PLAIN);
        assertThat(result.getFailureReason()).isEqualTo(FailureReason.STORE_EXCEPTION);
    }

    @Test
    void uncommittedWritesAreNotPassedOffAsCommitted() {
        try (FakeInstance transactional =
                new FakeInstance(Map.of(StreamsConfig.TRANSACTIONAL_STATE_STORES_CONFIG, true))) {
            StateStore store = transactional.open(StoreKind.KEY_VALUE.bare());
            Query<?> query = StoreKind.KEY_VALUE.queryFor(key("IBM"));
            QueryConfig committed = new QueryConfig(false, IsolationLevel.READ_COMMITTED);
            assertThat(store.query(query, PositionBound.unbounded(), committed).getFailureMessage())
                    .contains("cannot answer READ_COMMITTED");
            assertThat(store.query(query, PositionBound.unbounded(), PLAIN).isSuccess())
                    .isTrue();
        }
    }

    @Test
    void anAnswerIsExactlyAsNewAsItsPosition() {
        StoreKind kind = StoreKind.KEY_VALUE;
        StateStore store = task.open(kind.bare());
        task.at(0);
        kind.put(store, key("IBM"), 0, bytes(0));
        CompletableFuture<Void> reader = onAnotherThread(() -> {
            for (int i = 0; i < 20_000; i++) {
                QueryResult<?> result = store.query(kind.queryFor(key("IBM")), PositionBound.unbounded(), PLAIN);
                assertThat(Long.valueOf(new String((byte[]) result.getResult(), UTF_8)))
                        .isEqualTo(result.getPosition()
                                .getPartitionPositions("input")
                                .get(2));
            }
        });
        for (long offset = 1; !reader.isDone(); offset++) {
            task.at(offset);
            kind.put(store, key("IBM"), 0, bytes(offset));
        }
        reader.join();
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "KEY_VALUE")
    void aScanMissesNothingThatOutlivesItWhileSlicesComeAndGo(StoreKind kind) {
        StateStore store = task.open(kind.bare());
        AtomicLong written = new AtomicLong(-1);
        CompletableFuture<Void> reader = onAnotherThread(() -> {
            while (written.get() < 10 * StoreKind.RETENTION) {
                long before = written.get();
                List<Long> times = kind.contents(store).stream()
                        .map(row -> Long.valueOf(new String(row.value.get(), UTF_8).trim()))
                        .toList();
                long oldestSurelyLive = Math.max(0, written.get() + 2 - StoreKind.RETENTION);
                assertThat(times).isSorted();
                assertThat(times.stream().filter(time -> time >= oldestSurelyLive && time <= before))
                        .doesNotHaveDuplicates()
                        .hasSize((int) Math.max(0, before - oldestSurelyLive + 1));
            }
        });
        for (long time = 0; !reader.isDone(); time++) {
            kind.put(store, key("IBM"), time, bytes(time + " ".repeat(300)));
            written.set(time);
        }
        reader.join();
    }

    @ParameterizedTest
    @EnumSource
    void aReadThatRacesTheCloseIsWholeOrThrows(StoreKind kind) throws InterruptedException {
        for (int round = 0; round < 20; round++) {
            StateStore store = task.open(kind.bare());
            for (int i = 0; i < 300; i++) {
                kind.put(store, key(i), i, new byte[300]);
            }
            CountDownLatch reading = new CountDownLatch(1);
            boolean scans = round % 2 == 0;
            CompletableFuture<Void> reader = onAnotherThread(() -> {
                while (true) {
                    reading.countDown();
                    if (scans) {
                        assertThat(kind.contents(store).size()).isEqualTo(300);
                    } else {
                        assertThat(kind.get(store, key(7), 7)).isNotNull();
                    }
                }
            });
            reading.await();
            store.close();
            assertThatThrownBy(reader::join).hasCauseInstanceOf(InvalidStateStoreException.class);
        }
    }

    @ParameterizedTest
    @EnumSource
    void anIteratorDoesNotOutliveItsStoreEvenIfThatOpensAgain(StoreKind kind) {
        StateStore store = task.open(kind.bare());
        kind.put(store, key("IBM"), 5, bytes("x"));
        var iterator = kind.all(store);
        store.close();
        task.open(store);
        kind.put(store, key("IBM"), 5, bytes("y"));

        assertThat(iterator.hasNext()).isFalse();
        assertThatThrownBy(onAnotherThread(() -> FakeInstance.drain(iterator))::join)
                .hasCauseInstanceOf(InvalidStateStoreException.class);
    }

    @ParameterizedTest
    @EnumSource
    void aStoreThatIsNotOpenSaysSo(StoreKind kind) {
        StateStore closed = task.open(kind.bare());
        closed.close();
        closed.close();
        for (StateStore store : List.of(closed, kind.bare())) {
            assertThat(store.isOpen()).isFalse();
            assertThatThrownBy(() -> kind.get(store, key("IBM"), 5)).isInstanceOf(InvalidStateStoreException.class);
            assertThatThrownBy(() -> kind.all(store)).isInstanceOf(InvalidStateStoreException.class);
            assertThatThrownBy(() -> kind.put(store, key("IBM"), 5, bytes("x")))
                    .isInstanceOf(InvalidStateStoreException.class);
            assertThat(store.query(kind.queryFor(key("IBM")), PositionBound.unbounded(), PLAIN)
                            .getFailureReason())
                    .isEqualTo(FailureReason.NOT_PRESENT);
        }
    }
}
