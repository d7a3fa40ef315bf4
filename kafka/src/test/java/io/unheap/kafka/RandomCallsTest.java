package io.unheap.kafka;

import static io.unheap.kafka.FakeInstance.drain;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.apache.kafka.common.serialization.BytesSerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.SessionStore;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.WindowBytesStoreSupplier;
import org.apache.kafka.streams.state.WindowStore;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Makes the same random calls on a store and on Kafka's in-memory one. Keys are prefixes of one another and full of the
 * bytes that need escaping, writes come late, and values are large enough to start and free many slices.
 */
class RandomCallsTest {
    private static final int CALLS = 2_500;
    private static final byte[] AWKWARD = {0, 1, 2, (byte) 0xFF};
    /** Times are multiples of 5, and this makes the oldest live time one too. */
    private static final Duration RETENTION = Duration.ofMillis(401);

    private static final Duration SIZE = Duration.ofMillis(10);
    private static final Comparator<Windowed<Bytes>> BY_END = Comparator.<Windowed<Bytes>>comparingLong(
                    id -> id.window().end())
            .thenComparing(Windowed::key)
            .thenComparingLong(id -> id.window().start());
    private static final Comparator<Windowed<Bytes>> BY_KEY =
            Comparator.<Windowed<Bytes>, Bytes>comparing(Windowed::key).thenComparing(BY_END);

    private final FakeInstance instance = FakeInstance.withBudget(64 << 20);
    private final Random random = new Random(0);
    private byte[] alphabet = AWKWARD;
    private long now;
    private long rowsCompared;

    static LongStream seeds() {
        return Seeds.first(4);
    }

    @AfterEach
    void theComparisonsWereNotOfNothing() {
        instance.close();
        assertThat(rowsCompared).isGreaterThan(CALLS);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void keyValues(long seed) {
        random.setSeed(seed);
        Both<KeyValueStore<Bytes, byte[]>> both = new Both<>(
                instance.open(UnheapStores.keyValueStore("ours").get()),
                instance.open(Stores.inMemoryKeyValueStore("theirs").get()));
        for (int i = 0; i < CALLS; i++) {
            Bytes key = key();
            Bytes from = bound();
            Bytes to = bound();
            byte[] value = valueOrNull();
            switch (random.nextInt(9)) {
                case 0, 1 -> both.write(store -> store.put(key, value));
                case 2 -> both.sameValue(store -> store.putIfAbsent(key, value));
                case 3 -> both.sameValue(store -> store.delete(key));
                case 4 -> both.sameValue(store -> store.get(key));
                case 5 -> both.sameRows(store -> store.range(from, to));
                case 6 -> both.sameRows(store -> store.reverseRange(from, to));
                case 7 -> assertThat(both.ours.approximateNumEntries()).isEqualTo(both.theirs.approximateNumEntries());
                // Kafka's own scan throws for a prefix that is empty or all 0xFF.
                default ->
                    assertThat(drain(both.ours.prefixScan(key, new BytesSerializer())))
                            .isEqualTo(drain(both.theirs.all()).stream()
                                    .filter(row -> startsWith(row.key.get(), key.get()))
                                    .toList());
            }
        }
    }

    private static boolean startsWith(byte[] key, byte[] prefix) {
        return key.length >= prefix.length && Arrays.equals(key, 0, prefix.length, prefix, 0, prefix.length);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void windows(long seed) {
        windows(seed, false, false);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void windowsWithDuplicates(long seed) {
        windows(seed, true, false);
    }

    /** Kafka's cache compares a key's next byte with a time's first, so over any store it mistakes keys with zeros. */
    @ParameterizedTest
    @MethodSource("seeds")
    void windowsBehindTheCache(long seed) {
        alphabet = new byte[] {1, 2, 3, (byte) 0xFF};
        windows(seed, false, true);
    }

    private void windows(long seed, boolean duplicates, boolean cached) {
        random.setSeed(seed);
        boolean timeOrdered = seed % 2 == 1;
        // The cache shows a window until it is flushed, expired or not.
        Duration retention = cached ? Duration.ofDays(1) : RETENTION;
        WindowBytesStoreSupplier supplier = timeOrdered
                ? UnheapStores.timeOrderedWindowStore("ours", retention, SIZE, duplicates)
                : UnheapStores.windowStore("ours", retention, SIZE, duplicates);
        Both<WindowStore<Bytes, byte[]>> both = new Both<>(
                instance.open(
                        cached
                                ? Stores.windowStoreBuilder(supplier, Serdes.Bytes(), Serdes.ByteArray())
                                        .withCachingEnabled()
                                        .build()
                                : supplier.get()),
                instance.open(Stores.inMemoryWindowStore("theirs", retention, SIZE, duplicates)
                        .get()));
        Comparator<Windowed<Bytes>> order = timeOrdered ? BY_END : BY_KEY;
        for (int i = 0; i < CALLS; i++) {
            Bytes key = key();
            Bytes first = cached ? null : bound();
            // Kafka's store appends a duplicate's number to its key, and so misses the prefixes of an upper bound.
            Bytes last = cached || duplicates ? null : bound();
            long time = time();
            long from = Math.max(cached ? 0 : Long.MIN_VALUE, time - random.nextInt(300));
            long to = random.nextInt(8) == 0 ? Long.MAX_VALUE : time + random.nextInt(50);
            // Going backward, Kafka's cache skips its deletions in the wrong order.
            boolean backward = !cached;
            byte[] value = valueOrNull();
            int call = random.nextInt(20);
            if (call < 13) {
                both.write(store -> store.put(key, value, time));
            } else if (call == 13 && !duplicates) {
                both.sameValue(store -> store.fetch(key, time));
            } else if (call == 14 && backward) {
                both.sameRows(store -> store.backwardFetch(key, from, to));
            } else if (call == 15 && backward) {
                both.sameRows(store -> store.backwardFetch(first, last, from, to), order.reversed());
            } else if (call == 16) {
                both.sameRows(store -> store.fetch(first, last, from, to), order);
            } else if (call == 17) {
                both.sameRows(store -> store.fetchAll(from, to), order);
            } else {
                both.sameRows(store -> store.fetch(key, from, to));
            }
        }
        both.sameRows(WindowStore::all, order);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void sessions(long seed) {
        sessions(seed, false);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void sessionsBehindTheCache(long seed) {
        alphabet = new byte[] {1, 2, 3, (byte) 0xFF};
        sessions(seed, true);
    }

    private void sessions(long seed, boolean cached) {
        random.setSeed(seed);
        Duration retention = cached ? Duration.ofDays(1) : RETENTION;
        var supplier = UnheapStores.sessionStore("ours", retention);
        Both<SessionStore<Bytes, byte[]>> both = new Both<>(
                instance.open(
                        cached
                                ? Stores.sessionStoreBuilder(supplier, Serdes.Bytes(), Serdes.ByteArray())
                                        .withCachingEnabled()
                                        .build()
                                : supplier.get()),
                instance.open(Stores.inMemorySessionStore("theirs", retention).get()));
        for (int i = 0; i < CALLS; i++) {
            Bytes key = key();
            Bytes first = cached ? null : bound();
            Bytes last = cached ? null : bound();
            long end = time();
            long start = Math.max(0, end - 10L * random.nextInt(3));
            long earliestEnd = Math.max(0, end - random.nextInt(300));
            Windowed<Bytes> session = new Windowed<>(key, KafkaInternals.sessionWindow(start, end));
            byte[] value = valueOrNull();
            int call = random.nextInt(20);
            if (call < 12) {
                both.write(store -> store.put(session, value));
            } else if (call == 12) {
                both.write(store -> store.remove(session));
            } else if (call == 13) {
                both.sameValue(store -> store.fetchSession(key, start, end));
            } else if (call == 14 && !cached) {
                both.sameRows(store -> store.backwardFindSessions(key, earliestEnd, start), BY_KEY.reversed());
            } else if (call == 15 && !cached) {
                both.sameRows(store -> store.backwardFindSessions(first, last, earliestEnd, start), BY_KEY.reversed());
            } else if (call == 16 && !cached && i > CALLS / 3) {
                both.sameRows(store -> store.findSessions(earliestEnd, end), BY_END);
            } else if (call == 17) {
                both.sameRows(store -> store.findSessions(first, last, earliestEnd, start), BY_KEY);
            } else {
                both.sameRows(store -> store.findSessions(key, earliestEnd, start), BY_KEY);
            }
        }
        both.sameRows(store -> store.fetch(null, null), BY_KEY);
    }

    private Bytes key() {
        byte[] key = new byte[random.nextInt(4)];
        for (int i = 0; i < key.length; i++) {
            key[i] = alphabet[random.nextInt(alphabet.length)];
        }
        return Bytes.wrap(key);
    }

    private @Nullable Bytes bound() {
        return random.nextInt(4) == 0 ? null : key();
    }

    /** Mostly near the present, sometimes around the end of the retention, and now and then after a long silence. */
    private long time() {
        now += random.nextInt(700) == 0 ? 1_000 : random.nextInt(2);
        long late = random.nextInt(5) == 0 ? random.nextInt(450) : random.nextInt(20);
        return Math.max(0, now - late) / 5 * 5;
    }

    private byte @Nullable [] valueOrNull() {
        byte[] value = new byte[random.nextInt(10) == 0 ? 4_000 : random.nextInt(8)];
        random.nextBytes(value);
        return random.nextInt(6) == 0 ? null : value;
    }

    private final class Both<S> {
        final S ours;
        final S theirs;

        Both(S ours, S theirs) {
            this.ours = ours;
            this.theirs = theirs;
        }

        void write(Consumer<S> call) {
            call.accept(ours);
            call.accept(theirs);
        }

        void sameValue(Function<S, byte @Nullable []> call) {
            assertThat(call.apply(ours)).isEqualTo(call.apply(theirs));
        }

        <K> void sameRows(Function<S, KeyValueIterator<K, byte[]>> call) {
            List<KeyValue<K, Bytes>> expected = drain(call.apply(theirs));
            assertThat(drain(call.apply(ours))).isEqualTo(expected);
            rowsCompared += expected.size();
        }

        /** Requires Kafka's rows in the order that we promise. The sort is stable, so duplicates keep theirs. */
        void sameRows(Function<S, KeyValueIterator<Windowed<Bytes>, byte[]>> call, Comparator<Windowed<Bytes>> order) {
            List<KeyValue<Windowed<Bytes>, Bytes>> expected = new ArrayList<>(drain(call.apply(theirs)));
            expected.sort(Comparator.comparing(row -> row.key, order));
            List<KeyValue<Windowed<Bytes>, Bytes>> actual = drain(call.apply(ours));
            assertThat(actual).isEqualTo(expected);
            rowsCompared += expected.size();
        }
    }
}
