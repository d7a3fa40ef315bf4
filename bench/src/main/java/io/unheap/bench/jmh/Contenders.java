package io.unheap.bench.jmh;

import io.unheap.Algorithm;
import io.unheap.Engine;
import io.unheap.collections.NativeCollection;
import io.unheap.collections.Options;
import io.unheap.reclaim.Scheme;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Makes what a benchmark's {@code impl} parameter names. Ours are {@code algorithm} or {@code algorithm@scheme}; a
 * trailing {@code +} first makes every other scheme hot in the same JVM.
 */
public final class Contenders {
    private Contenders() {}

    /** A map of longs. */
    public interface Longs extends AutoCloseable {
        long get(long key);

        void put(long key, long value);

        void remove(long key);

        @Override
        default void close() {}
    }

    /** A map of byte arrays. */
    public interface Bytes extends AutoCloseable {
        /** Returns something from the first word of a key's value, or 0, by the map's cheapest way to read. */
        long read(byte[] key);

        void put(byte[] key, byte[] value);

        void remove(byte[] key);

        @Override
        void close();
    }

    static Engine engine(String impl) {
        Engine.Builder builder = Engine.builder();
        Arrays.stream(Scheme.values())
                .filter(scheme -> impl.replace("+", "").endsWith("@" + scheme.id()))
                .forEach(builder::scheme);
        return builder.build();
    }

    static NativeCollection collection(Engine engine, String kind, String impl, Options options) {
        String id = impl.replaceAll("[@+].*", "");
        Algorithm algorithm = Algorithm.all().stream()
                .filter(candidate ->
                        candidate.kind().equals(kind) && candidate.id().equals(id))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("No " + kind + " is called " + id));
        return engine.newCollection(algorithm, options);
    }

    /** If {@code impl} asks for it, runs a workload under all schemes in turn, so that the JIT's profiles see them all. */
    static void heatOtherSchemes(String impl, Consumer<Engine> workload) {
        for (int round = 0; impl.endsWith("+") && round < 10; round++) {
            for (Scheme scheme : Scheme.values()) {
                try (Engine engine = Engine.builder().scheme(scheme).build()) {
                    workload.accept(engine);
                }
            }
        }
    }

    /** Creates one of the heavy peers, which are built only by the {@code peers} profile. */
    static <T> T peer(String name, Class<T> type, int entries) {
        try {
            return type.cast(Class.forName("io.unheap.peers." + name)
                    .getConstructor(int.class)
                    .newInstance(entries));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Cannot create the peer " + name + ": run bench/compare", e);
        }
    }
}
