package io.unheap.kafka;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.EmitStrategy;
import org.apache.kafka.streams.kstream.GlobalKTable;
import org.apache.kafka.streams.kstream.Grouped;
import org.apache.kafka.streams.kstream.JoinWindows;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.KTable;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.kstream.SessionWindows;
import org.apache.kafka.streams.kstream.SlidingWindows;
import org.apache.kafka.streams.kstream.Suppressed;
import org.apache.kafka.streams.kstream.TimeWindows;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.processor.StateStore;
import org.jspecify.annotations.Nullable;

/** A chain of stateful operators over strings, chosen by a seed. It records what each of them emits. */
final class RandomTopology {
    static final List<String> TOPICS = List.of("left", "right", "table", "global");
    static final int KEYS = 12;

    enum Operator {
        AGGREGATE,
        HOPPING,
        HOPPING_ON_CLOSE,
        SLIDING,
        SLIDING_ON_CLOSE,
        SESSIONS,
        SESSIONS_ON_CLOSE,
        SUPPRESSED,
        INNER_JOIN,
        LEFT_JOIN,
        OUTER_JOIN,
        TABLE_JOIN,
        GLOBAL_JOIN,
        FOREIGN_KEY_JOIN,
        REGROUP
    }

    final List<String> emitted = new ArrayList<>();
    final List<Operator> operators = new ArrayList<>();
    final Topology topology;

    private final Random random;
    private final KStream<String, String> right;
    private final KTable<String, String> table;
    private final GlobalKTable<String, String> global;

    /** Successive seeds start with successive operators, so that a few seeds try them all. */
    RandomTopology(long seed) {
        random = new Random(seed * 0x9E3779B97F4A7C15L);
        StreamsBuilder builder = new StreamsBuilder();
        KStream<String, String> stream = builder.stream("left");
        right = builder.stream("right");
        table = builder.table("table");
        global = builder.globalTable("global");
        Operator[] all = Operator.values();
        operators.add(all[(int) (seed % all.length)]);
        for (int more = random.nextInt(3); more > 0; more--) {
            operators.add(all[random.nextInt(all.length)]);
        }
        for (int i = 0; i < operators.size(); i++) {
            String label = i + " " + operators.get(i);
            stream = apply(operators.get(i), stream)
                    .peek((key, value) -> emitted.add(label + " " + key + "=" + value))
                    // Thinning keeps a chain of joins from multiplying, and padding fills slices.
                    .filter((key, value) -> value != null && value.hashCode() % 3 != 0)
                    .mapValues(value -> padded(digest(value, "")));
        }
        stream.to("output");
        topology = builder.build();
    }

    static String key(int number) {
        // Some are prefixes of others, and some need escaping.
        return "k" + "\u0001".repeat(number % 3) + "x".repeat(number / 3);
    }

    static String padded(String value) {
        return value + ".".repeat(600);
    }

    /** Depends on the order of what it has digested. */
    private static String digest(@Nullable String first, @Nullable String second) {
        return Integer.toHexString((first + "|" + second).hashCode());
    }

    private static String fold(@Nullable String first, @Nullable String second) {
        return padded(digest(first, second));
    }

    private KStream<String, String> apply(Operator operator, KStream<String, String> stream) {
        Duration size = Duration.ofMillis(10 + random.nextInt(60));
        Duration grace = Duration.ofMillis(random.nextBoolean() ? 0 : random.nextInt(120));
        TimeWindows hopping = TimeWindows.ofSizeAndGrace(size, grace).advanceBy(size.dividedBy(1 + random.nextInt(3)));
        JoinWindows joined =
                JoinWindows.ofTimeDifferenceAndGrace(size, grace).after(size.dividedBy(1 + random.nextInt(2)));
        EmitStrategy emit =
                operator.name().endsWith("ON_CLOSE") ? EmitStrategy.onWindowClose() : EmitStrategy.onWindowUpdate();
        return switch (operator) {
            case AGGREGATE -> stream.groupByKey().reduce(RandomTopology::fold).toStream();
            case HOPPING, HOPPING_ON_CLOSE ->
                unwindowed(stream.groupByKey()
                        .windowedBy(hopping)
                        .emitStrategy(emit)
                        .reduce(RandomTopology::fold, kept(size.plus(grace))));
            case SLIDING, SLIDING_ON_CLOSE ->
                unwindowed(stream.groupByKey()
                        .windowedBy(SlidingWindows.ofTimeDifferenceAndGrace(size, grace))
                        .emitStrategy(emit)
                        .reduce(RandomTopology::fold, kept(size.multipliedBy(2).plus(grace))));
            case SESSIONS, SESSIONS_ON_CLOSE ->
                unwindowed(stream.groupByKey()
                        .windowedBy(SessionWindows.ofInactivityGapAndGrace(size, grace))
                        .emitStrategy(emit)
                        .reduce(RandomTopology::fold, kept(size.plus(grace))));
            case SUPPRESSED ->
                unwindowed(stream.groupByKey(Grouped.with(Serdes.String(), Serdes.String()))
                        .windowedBy(hopping)
                        .reduce(RandomTopology::fold)
                        .suppress(Suppressed.untilWindowCloses(Suppressed.BufferConfig.unbounded())));
            case INNER_JOIN -> stream.join(right, RandomTopology::fold, joined);
            case LEFT_JOIN -> stream.leftJoin(right, RandomTopology::fold, joined);
            case OUTER_JOIN -> stream.outerJoin(right, RandomTopology::fold, joined);
            case TABLE_JOIN ->
                stream.toTable().outerJoin(table, RandomTopology::fold).toStream();
            case GLOBAL_JOIN -> stream.leftJoin(global, (key, value) -> keyIn(value), RandomTopology::fold);
            case FOREIGN_KEY_JOIN ->
                stream.toTable()
                        .leftJoin(table, RandomTopology::keyIn, RandomTopology::fold)
                        .toStream();
            case REGROUP ->
                stream.toTable()
                        .groupBy((key, value) -> KeyValue.pair(keyIn(value), value))
                        .reduce(RandomTopology::fold, (total, gone) -> fold(gone, total))
                        .toStream();
        };
    }

    private static String keyIn(String value) {
        return key(Math.floorMod(value.hashCode(), KEYS));
    }

    private <S extends StateStore> Materialized<String, String, S> kept(Duration least) {
        Materialized<String, String, S> store = Materialized.<String, String, S>with(null, null)
                .withRetention(least.plusMillis(random.nextBoolean() ? 100 : random.nextInt(300)));
        return random.nextBoolean() ? store : store.withCachingDisabled();
    }

    private static KStream<String, String> unwindowed(KTable<Windowed<String>, String> windows) {
        return windows.toStream()
                .map((id, value) -> KeyValue.pair(
                        id.key(), id.window().start() + "-" + id.window().end() + ":" + value));
    }
}
