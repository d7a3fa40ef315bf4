package io.unheap.bench.jmh;

import io.unheap.Engine;
import io.unheap.bench.jmh.Contenders.Bytes;
import io.unheap.collections.BytesMap;
import io.unheap.collections.BytesView;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.ThreadParams;

/** Maps of 16-byte keys and 100-byte values at 90% reads. A read looks at a value's first word. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up methods
public class BytesMapBenchmark {
    public static final int KEY_BYTES = 16;
    public static final int VALUE_BYTES = 100;

    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    @Param("unheap")
    public String impl;

    @Param("1000000")
    public int entries;

    @Param("false")
    public boolean zipf;

    /** Gives each thread its own handle on the one map, with that thread's buffers. */
    private Supplier<Bytes> handles;

    /** One thread's keys and buffers. */
    @State(Scope.Thread)
    public static class Worker {
        final byte[] key = new byte[KEY_BYTES];
        final byte[] value = new byte[VALUE_BYTES];
        Keys keys;
        Bytes map;

        @Setup
        public void start(BytesMapBenchmark benchmark, ThreadParams thread) {
            keys = new Keys(benchmark.entries, benchmark.zipf, thread.getThreadIndex());
            map = benchmark.handles.get();
        }
    }

    /** A peer's map. */
    public interface Peer extends Supplier<Bytes> {}

    @Setup
    public void fill() {
        if (impl.startsWith("unheap")) {
            Contenders.heatOtherSchemes(impl, engine -> exercise(new Ours(engine, engine.newBytesMap())));
            Engine engine = Contenders.engine(impl);
            BytesMap map = engine.newBytesMap();
            handles = () -> new Ours(engine, map);
        } else {
            handles = Contenders.peer(impl + "Bytes", Peer.class, entries);
        }
        Bytes map = handles.get();
        Worker worker = new Worker();
        for (long number = 0; number < entries; number++) {
            map.put(encode(Keys.of(2 * number), worker.key), worker.value);
        }
    }

    private void exercise(Bytes map) {
        Worker worker = new Worker();
        worker.keys = new Keys(1000, false, 0);
        worker.map = map;
        for (int i = 0; i < 50_000; i++) {
            mixed(worker);
        }
    }

    @TearDown
    public void close() {
        handles.get().close();
    }

    static byte[] encode(long key, byte[] into) {
        WORDS.set(into, 0, key);
        WORDS.set(into, Long.BYTES, ~key);
        return into;
    }

    @Benchmark
    public long mixed(Worker worker) {
        byte[] key = encode(worker.keys.next(), worker.key);
        int choice = worker.keys.choice();
        if (choice < 180) {
            return worker.map.read(key);
        }
        if ((choice & 1) == 0) {
            worker.map.put(key, worker.value);
        } else {
            worker.map.remove(key);
        }
        return 0;
    }

    private static final class Ours implements Bytes, Consumer<BytesView> {
        private final Engine engine;
        private final BytesMap map;
        private long word;

        Ours(Engine engine, BytesMap map) {
            this.engine = engine;
            this.map = map;
        }

        @Override
        public void accept(BytesView value) {
            word = value.getLong(0);
        }

        @Override
        public long read(byte[] key) {
            return map.read(key, this) ? word : 0;
        }

        @Override
        public void put(byte[] key, byte[] value) {
            map.put(key, value);
        }

        @Override
        public void remove(byte[] key) {
            map.remove(key);
        }

        @Override
        public void close() {
            engine.close();
        }
    }
}
