package io.unheap.bench.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.unheap.bench.flow.Event;
import io.unheap.bench.flow.Spool;
import io.unheap.bench.replay.Pipeline.FeedPace;
import io.unheap.collections.EntryConsumer;
import io.unheap.reclaim.FenceMode;
import io.unheap.reclaim.Scheme;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The book behind its queue and threads, against a model that keeps only the orders. */
class OrderBookTest {
    /** Few ids, so that many are replaced or unknown; sizes and prices up to their limits. */
    private static List<Event> awkwardFlow(int count) {
        long[] sizes = {1, 5, 100, (1 << 27) - 1, 1 << 27, Event.MAX_SIZE};
        long[] prices = {1, 5_853_300, (1L << 35) - 1, 1L << 35, Long.MAX_VALUE};
        SplittableRandom random = new SplittableRandom(7);
        List<Event> events = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            events.add(new Event(
                    i,
                    Math.max(1, random.nextInt(-3, 8)),
                    random.nextLong(-1, 300),
                    sizes[random.nextInt(sizes.length)],
                    random.nextBoolean() ? prices[random.nextInt(prices.length)] : random.nextLong(1, 200),
                    random.nextBoolean()));
        }
        return events;
    }

    private static Book model(List<Event> events) {
        Map<Long, Event> live = new HashMap<>();
        long unknown = 0;
        for (Event event : events) {
            if (event.type() == Event.NEW_ORDER) {
                live.put(event.id(), event);
            } else if (event.type() < Event.HIDDEN_EXECUTION) {
                Event order = live.remove(event.id());
                if (order == null) {
                    unknown++;
                } else if (event.type() != Event.DELETE && order.size() > event.size()) {
                    live.put(
                            order.id(),
                            new Event(0, 1, order.id(), order.size() - event.size(), order.price(), order.buy()));
                }
            }
        }
        TreeMap<Long, Long> bids = new TreeMap<>();
        TreeMap<Long, Long> asks = new TreeMap<>();
        live.values().forEach(order -> (order.buy() ? bids : asks).merge(order.price(), order.size(), Long::sum));
        return new Book(
                live.size(),
                unknown,
                bids.size(),
                asks.size(),
                bids.values().stream().reduce(0L, Long::sum),
                asks.values().stream().reduce(0L, Long::sum),
                bids.floorKey(Long.MAX_VALUE),
                asks.ceilingKey(Long.MIN_VALUE));
    }

    private static Contender open(String name) {
        return Contender.open(name, FenceMode.ASYMMETRIC, 64 << 20);
    }

    private record Outcome(Book book, Lap lap, long topReads) {}

    private static Outcome replay(Contender contender, List<Event> events, FeedPace pace) {
        try (contender;
                Spool spool = Spool.of(events::forEach);
                Pipeline pipeline = new Pipeline(contender, 1, pace)) {
            Lap lap = pipeline.run(spool, events.size(), Pipeline.newWindow(spool));
            return new Outcome(Book.of(pipeline.book()), lap, pipeline.topReads());
        }
    }

    static Stream<String> contenders() {
        return Stream.concat(Stream.of(Scheme.values()).map(Scheme::id), Stream.of(Contender.JDK, Contender.AGRONA));
    }

    @ParameterizedTest
    @MethodSource("contenders")
    void everyContenderEndsWithTheModelsBook(String name) {
        List<Event> events = awkwardFlow(5_000);

        Outcome outcome = replay(open(name), events, FeedPace.FULL_SPEED);

        assertThat(outcome.book()).isEqualTo(model(events));
        assertThat(outcome.topReads()).isPositive();
    }

    @Test
    void aFlowLongerThanTheWindowLosesNothing() {
        List<Event> events = awkwardFlow(Pipeline.WINDOW_EVENTS + 3_000);

        assertThat(replay(open(Contender.JDK), events, FeedPace.FULL_SPEED_WITH_NAPS)
                        .book())
                .isEqualTo(model(events));
    }

    @Test
    void aSlowEventIsOneLongServiceTimeAndDelaysThoseBehindIt() {
        long slow = 20_000_000;
        Timings timings = new Timings();
        Contender stalling = doingOnFirstEvent(() -> {
            for (long end = System.nanoTime() + slow; System.nanoTime() - end < 0; ) {
                LockSupport.parkNanos(slow);
            }
        });

        Lap lap = replay(stalling, awkwardFlow(500), FeedPace.timed(1_000_000, timings))
                .lap();

        assertThat(timings.service.getTotalCount()).isEqualTo(500);
        assertThat(timings.latency.getTotalCount()).isEqualTo(500);
        assertThat(timings.service.getMaxValue()).isGreaterThanOrEqualTo(slow);
        assertThat(timings.service.getMinValue()).isLessThan(slow / 2);
        assertThat(timings.latency.getMinValue()).isGreaterThan(slow / 2);
        assertThat(lap.longestStallNanos()).isBetween(slow, lap.nanos());
    }

    @Test
    void aFailureOfTheBookReachesTheFeed() {
        Contender failing = doingOnFirstEvent(() -> {
            throw new ArithmeticException("from the book");
        });

        assertThatThrownBy(() -> replay(failing, awkwardFlow(10_000), FeedPace.FULL_SPEED))
                .isInstanceOf(ArithmeticException.class);
    }

    private static Contender doingOnFirstEvent(Runnable action) {
        OrderBook book = new OrderBook() {
            private boolean done;

            @Override
            public void apply(int type, int symbol, long id, long size, long price, boolean buy) {
                if (!done) {
                    done = true;
                    action.run();
                }
            }

            @Override
            public void readTop(int symbol, EntryConsumer reader) {}

            @Override
            public void forEachLevel(int symbol, boolean buy, EntryConsumer reader) {}

            @Override
            public long liveOrders() {
                return 0;
            }

            @Override
            public long unknownOrders() {
                return 0;
            }
        };
        return new Contender.OnHeap(symbols -> book, JdkChannel::new, true);
    }
}
