package io.unheap.bench.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.unheap.Engine;
import io.unheap.bench.flow.Event;
import io.unheap.bench.flow.Spool;
import io.unheap.reclaim.Scheme;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The book behind its queue and threads, against a model that keeps only the orders. */
class OrderBookTest {
    /** Few ids, so that many are replaced or unknown; sizes and prices on both sides of what packs into a word. */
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

    private static Book replay(Storage storage, List<Event> events, double intervalNanos, Histogram latencies) {
        try (storage;
                Spool spool = Spool.of(events::forEach)) {
            long[] window = new long[Math.min(events.size(), Pass.WINDOW_EVENTS) * Event.WORDS];
            return new Pass(storage, intervalNanos, latencies)
                    .run(spool, events.size(), window)
                    .book();
        }
    }

    private static Histogram histogram() {
        return new Histogram(Long.MAX_VALUE, 2);
    }

    @ParameterizedTest
    @EnumSource
    void everySchemeEndsWithTheModelsBook(Scheme scheme) {
        List<Event> events = awkwardFlow(5_000);
        Engine engine = Engine.builder().scheme(scheme).maxBytes(64 << 20).build();

        assertThat(replay(new NativeStorage(engine), events, Pass.UNPACED, histogram()))
                .isEqualTo(model(events));
    }

    @Test
    void aFlowLongerThanTheWindowLosesNothing() {
        List<Event> events = awkwardFlow(Pass.WINDOW_EVENTS + 3_000);

        assertThat(replay(new JdkStorage(), events, Pass.UNPACED, histogram())).isEqualTo(model(events));
    }

    @Test
    void aPacedPassRecordsOneLatencyForEachEvent() {
        List<Event> events = awkwardFlow(500);
        Histogram latencies = histogram();

        assertThat(replay(new JdkStorage(), events, 1_000, latencies)).isEqualTo(model(events));
        assertThat(latencies.getTotalCount()).isEqualTo(500);
    }
}
