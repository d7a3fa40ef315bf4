package io.unheap.kafka.trials;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.DslStoreFormat;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.EmitStrategy;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.DslKeyValueParams;
import org.apache.kafka.streams.state.DslWindowParams;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.WindowStore;
import org.apache.kafka.streams.state.WindowStoreIterator;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.Blackhole;

/**
 * One thread calls a store as a processor would: inside a task, behind Kafka's wrapper for metrics, and with a key that
 * has just been serialized. There is no record cache and no changelog, which would cost the same over each store.
 */
@SuppressWarnings("NullAway.Init") // JMH fills the states
public class StoreBenchmark {
    private static final String STORE = "store";
    private static final int VALUE_BYTES = 32;
    private static final long WINDOW = 60_000;
    /** On a multiple of the window, and as long as real times are. */
    private static final long OPENING = 1_700_000_040_000L;

    private static final byte[] FIRST_ACCOUNT = "eu-west/account-0000000000".getBytes(US_ASCII);

    public StoreBenchmark() {}

    static String accountName(int number) {
        return new String(account(number).get(), US_ASCII);
    }

    private static Bytes account(int number) {
        byte[] key = FIRST_ACCOUNT.clone();
        int at = key.length;
        for (int rest = number; rest > 0; rest /= 10) {
            key[--at] = (byte) ('0' + rest % 10);
        }
        return Bytes.wrap(key);
    }

    /** A task with one store. */
    @State(Scope.Thread)
    public abstract static class OneStore {
        @Param
        public Backend backend;

        @Param("1000000")
        public int keys;

        final SplittableRandom random = new SplittableRandom(4);
        TopologyTestDriver driver;

        protected OneStore() {}

        void open(StoreBuilder<?> store) throws IOException {
            StreamsBuilder builder = new StreamsBuilder().addStateStore(store.withLoggingDisabled());
            ProcessorSupplier<byte[], byte[], Void, Void> idle = Idle::new;
            builder.stream("input", Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()))
                    .process(idle, STORE);
            Properties settings = new Properties();
            settings.put(
                    StreamsConfig.STATE_DIR_CONFIG,
                    Files.createTempDirectory("state").toString());
            settings.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, RoomyRocksDb.class.getName());
            driver = new TopologyTestDriver(builder.build(), settings);
        }

        /** Returns the numbers below a count, in random order. */
        int[] shuffled(int count) {
            int[] numbers = IntStream.range(0, count).toArray();
            for (int i = count - 1; i > 0; i--) {
                int other = random.nextInt(i + 1);
                int moved = numbers[other];
                numbers[other] = numbers[i];
                numbers[i] = moved;
            }
            return numbers;
        }

        @TearDown
        public void close() {
            driver.close();
        }
    }

    private static final class Idle implements Processor<byte[], byte[], Void, Void> {
        @Override
        public void process(Record<byte[], byte[]> record) {}
    }

    /** A value for each key. */
    public static class Balances extends OneStore {
        KeyValueStore<Bytes, byte[]> store;

        public Balances() {}

        @Setup
        public void fill() throws IOException {
            var supplier = backend.suppliers().keyValueStore(new DslKeyValueParams(STORE, DslStoreFormat.PLAIN));
            open(Stores.keyValueStoreBuilder(supplier, Serdes.Bytes(), Serdes.ByteArray()));
            store = driver.getKeyValueStore(STORE);
            for (int number : shuffled(keys)) {
                store.put(account(number), new byte[VALUE_BYTES]);
            }
            store.commit(Map.of());
        }
    }

    /** A run of one-minute windows for each key, all retained, written one window after another. */
    public abstract static class Minutes extends OneStore {
        WindowStore<Bytes, byte[]> store;
        private int accounts;
        private int windows;

        protected Minutes() {}

        void fill(int accounts, int windows) throws IOException {
            this.accounts = accounts;
            this.windows = windows;
            var supplier = backend.suppliers()
                    .windowStore(new DslWindowParams(
                            STORE,
                            Duration.ofMillis(windows * WINDOW),
                            Duration.ofMillis(WINDOW),
                            false,
                            EmitStrategy.onWindowUpdate(),
                            false,
                            DslStoreFormat.PLAIN));
            open(Stores.windowStoreBuilder(supplier, Serdes.Bytes(), Serdes.ByteArray()));
            store = driver.getWindowStore(STORE);
            for (int window = 0; window < windows; window++) {
                for (int number : shuffled(accounts)) {
                    store.put(account(number), new byte[VALUE_BYTES], OPENING + window * WINDOW);
                }
            }
            store.commit(Map.of());
        }

        /** Reads consecutive windows of a random key, from a random one on. */
        void fetch(int wanted, Blackhole sink) {
            long from = OPENING + WINDOW * random.nextInt(windows - wanted + 1);
            int found = 0;
            try (WindowStoreIterator<byte[]> rows =
                    store.fetch(account(random.nextInt(accounts)), from, from + (wanted - 1) * WINDOW)) {
                for (; rows.hasNext(); found++) {
                    sink.consume(rows.next());
                }
            }
            if (found != wanted) {
                throw new IllegalStateException(backend + " found " + found + " windows of " + wanted);
            }
        }
    }

    /** Every key has 3 windows. */
    public static class FewWindows extends Minutes {
        public FewWindows() {}

        @Setup
        public void fill() throws IOException {
            fill(keys, 3);
        }
    }

    /** A hundredth of the keys have 100 windows each. */
    public static class ManyWindows extends Minutes {
        public ManyWindows() {}

        @Setup
        public void fill() throws IOException {
            fill(keys / 100, 100);
        }
    }

    @Benchmark
    public void readModifyWrite(Balances state) {
        Bytes key = account(state.random.nextInt(state.keys));
        // The in-memory store returns its own array, which must not be changed.
        byte[] value = state.store.get(key).clone();
        value[0]++;
        state.store.put(key, value);
    }

    @Benchmark
    public void fetch3Of3Windows(FewWindows state, Blackhole sink) {
        state.fetch(3, sink);
    }

    @Benchmark
    public void fetch10Of100Windows(ManyWindows state, Blackhole sink) {
        state.fetch(10, sink);
    }
}
