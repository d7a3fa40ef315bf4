package io.unheap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.collections.BytesMap;
import io.unheap.collections.EntryCursor;
import io.unheap.collections.LongMap;
import io.unheap.collections.LongQueue;
import io.unheap.collections.LongSortedMap;
import io.unheap.collections.LongStack;
import io.unheap.collections.Option;
import io.unheap.collections.Options;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Frozen;
import io.unheap.testing.Rig;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.logging.Logger;
import java.util.stream.LongStream;
import javax.management.JMException;
import javax.management.ObjectName;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The engine as a service sees it: refusals, callbacks, clean-up and monitoring. */
class EngineTest {
    @Test
    void everyUnsafePairIsRefusedWithItsReasonAndTheAlternatives() {
        int refusals = 0;
        for (Scheme scheme : Scheme.values()) {
            try (Rig rig = new Rig(scheme)) {
                for (Algorithm algorithm : Algorithm.all()) {
                    if (!algorithm.schemes().contains(scheme)) {
                        refusals++;
                        assertThatIllegalArgumentException()
                                .isThrownBy(() -> rig.engine.newCollection(algorithm, Options.DEFAULTS))
                                .withMessageContaining(algorithm.refusal(scheme).orElseThrow())
                                .withMessageContaining(
                                        algorithm.schemes().getFirst().id());
                    }
                }
            }
        }
        assertThat(refusals).isPositive();
    }

    @Test
    void badArgumentsAreNamedWithTheirLimits() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Engine.builder().maxBytes(1))
                .withMessageContainingAll("maxBytes", "262144");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Engine.builder().retireBatch(0))
                .withMessageContaining("retireBatch must be at least 1");
        try (Rig rig = new Rig(Scheme.EPOCH)) {
            Engine engine = rig.engine;
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> engine.newBytesMap(-1))
                    .withMessageContaining("sizeHint must be at least 0");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> engine.newBoundedQueue(0))
                    .withMessageContaining("capacity must be at least 1");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> engine.newMap(MapAlgorithm.BUCKET_HASH, Options.of(Option.CAPACITY, 5L)))
                    .withMessageContaining("does not take the option capacity");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> rig.own(engine.newMap()).getAll(new long[2], new long[1], 0))
                    .withMessageContaining("values");
            for (Algorithm algorithm : Algorithm.all()) {
                if (algorithm.isFixedSize() && algorithm.schemes().contains(Scheme.EPOCH)) {
                    assertThatThrownBy(() -> rig.create(algorithm, Long.MAX_VALUE), "%s", algorithm)
                            .isInstanceOfAny(MemoryBudgetException.class, IllegalArgumentException.class);
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void callbacksMayThrowOrCallBackIn(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            LongSortedMap map = rig.own(rig.engine.newSortedMap());
            LongQueue queue = rig.own(rig.engine.newQueue());
            LongStream.range(0, 500).forEach(key -> map.put(key, key));
            assertThatThrownBy(() -> map.forEach((key, value) -> queue.offer(1 / (key - 300))))
                    .isInstanceOf(ArithmeticException.class);
            assertThatThrownBy(() -> queue.drain(value -> map.put(0, 1 / value)))
                    .isInstanceOf(ArithmeticException.class);
            assertEquals(299, queue.size());
            map.forEach((key, value) -> map.floor(key, (found, unused) -> {
                assertTrue(map.remove(found));
                rig.engine.reclaim();
            }));
            assertTrue(map.isEmpty());
        }
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void closingFromInsideACallbackIsHarmless(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            LongMap map = rig.engine.newMap();
            LongStream.range(0, 500).forEach(key -> map.put(key, key));
            EntryCursor cursor = map.cursor();
            assertTrue(cursor.next());
            map.forEach((key, value) -> map.close());
            assertThatIllegalStateException().isThrownBy(cursor::next);
        }
        Engine engine = Rig.settings(scheme).build();
        BytesMap map = engine.newBytesMap();
        map.put(new byte[0], new byte[] {7});
        assertTrue(map.read(new byte[0], view -> {
            engine.close();
            engine.close();
            assertEquals(7, view.getByte(0));
        }));
        assertThatIllegalStateException().isThrownBy(map::size);
        assertThatIllegalStateException().isThrownBy(engine::newMap);
        assertThatIllegalStateException().isThrownBy(engine::stats);
        assertThatIllegalStateException().isThrownBy(engine::trim);
    }

    @ParameterizedTest
    @EnumSource(value = Scheme.class, mode = EnumSource.Mode.EXCLUDE, names = "NONE")
    void anAbandonedIteratorPinsNothing(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            LongSortedMap map = rig.own(rig.engine.newSortedMap());
            LongStream.range(0, 500).forEach(key -> map.put(key, key));
            EntryCursor cursor = map.cursor();
            assertTrue(cursor.next());
            map.clear();
            rig.engine.reclaim();
            assertEquals(0, rig.engine.stats().retiredBytes());
            assertEquals(0, cursor.key());
        }
    }

    @ParameterizedTest
    @EnumSource(value = Scheme.class, mode = EnumSource.Mode.EXCLUDE, names = "NONE")
    void aMapThatFillsItsWholeBudgetCanBeEmptiedAndFilledAgain(Scheme scheme) {
        try (Rig rig = new Rig(Engine.builder().scheme(scheme).maxBytes(1 << 20).seed(1))) {
            for (LongMap map : List.of(rig.own(rig.engine.newMap()), rig.own(rig.engine.newSortedMap()))) {
                long first = fill(map);
                assertThat(first).isGreaterThan(15_000);
                assertEquals(first, map.size());
                map.clear();
                assertThat(fill(map)).isGreaterThan(first * 8 / 10);
                map.close();
            }
        }
    }

    private static long fill(LongMap map) {
        assertThatThrownBy(() -> LongStream.iterate(0, key -> key + 1).forEach(key -> map.put(key, key)))
                .isInstanceOf(MemoryBudgetException.class)
                .hasMessageContaining("maxBytes of 1048576");
        return map.size();
    }

    @ParameterizedTest
    @EnumSource(
            value = Scheme.class,
            names = {"EPOCH", "QSBR"})
    void theThreadToBlameIsNamedInTheErrorTheStatsAndTheEvents(Scheme scheme, @TempDir Path folder) throws Exception {
        try (Recording recording = new Recording();
                Rig rig = new Rig(Rig.settings(scheme).maxBytes(1 << 20))) {
            List.of("Resize", "StalledReclamation", "BudgetRefusal")
                    .forEach(name -> recording.enable("io.unheap." + name));
            recording.start();
            LongMap map = rig.own(rig.engine.newMap());
            LongStream.range(0, 50).forEach(key -> map.put(key, key));
            LongStack stack = rig.own(rig.engine.newStack());
            try (Frozen frozen = new Frozen(0, stack::size)) {
                assertTrue(frozen.isInside());
                assertThatThrownBy(() -> LongStream.range(0, 100_000).forEach(value -> {
                            stack.push(value);
                            stack.popOrDefault(0);
                        }))
                        .isInstanceOf(MemoryBudgetException.class)
                        .hasMessageContaining("\"frozen\"");
                assertThat(rig.engine.stats().stalledThread()).get().asString().contains("frozen");
                assertTrue(map.remove(1));
            }
            stack.push(1);
            recording.dump(folder.resolve("events.jfr"));
            assertThat(RecordingFile.readAllEvents(folder.resolve("events.jfr")))
                    .extracting(event -> event.getEventType().getName())
                    .contains("io.unheap.Resize", "io.unheap.StalledReclamation", "io.unheap.BudgetRefusal");
        }
    }

    @Test
    void theBeanShowsTheStatsUntilTheEngineCloses() throws JMException {
        ObjectName name = new ObjectName("io.unheap:type=Engine,name=orders");
        try (Rig rig = new Rig(Rig.settings(Scheme.EPOCH).jmxName("orders"))) {
            rig.own(rig.engine.newMap());
            assertEquals(
                    rig.engine.stats().liveBytes(),
                    ManagementFactory.getPlatformMBeanServer().getAttribute(name, "LiveBytes"));
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> Engine.builder().jmxName("orders").build());
        }
        assertFalse(ManagementFactory.getPlatformMBeanServer().isRegistered(name));
    }

    @Test
    void residentEnginesCommitTheirWholeBudget() {
        for (Engine.Builder settings : List.of(
                Engine.builder().preTouch(true),
                Engine.builder().lockPages(true),
                Engine.builder().portable(true))) {
            try (Rig rig = new Rig(settings.maxBytes(1 << 20))) {
                LongMap map = rig.own(rig.engine.newMap());
                LongStream.range(0, 5_000).forEach(key -> map.put(key, key));
                rig.engine.trim();
                assertEquals(4_999, map.getOrDefault(4_999, 0));
                assertEquals(1 << 20, rig.engine.stats().committedBytes());
            }
        }
    }

    @Test
    void aDroppedEngineIsFreedWithOneWarningButNotWhileACollectionIsInUse() {
        List<String> warnings = new CopyOnWriteArrayList<>();
        Logger logger = Logger.getLogger("io.unheap");
        logger.setFilter(record -> !warnings.add(record.getMessage()));
        try {
            List<LongMap> held = new ArrayList<>(
                    List.of(Engine.builder().maxBytes(77 << 20).build().newMap()));
            WeakReference<Object> marker = new WeakReference<>(new Object());
            collectUntil(() -> marker.get() == null);
            assertTrue(held.getFirst().put(1, 1));
            held.clear();
            collectUntil(() -> warnings.stream().anyMatch(warning -> warning.contains(Integer.toString(77 << 20))));
            assertThat(warnings)
                    .filteredOn(warning -> warning.contains(Integer.toString(77 << 20)))
                    .hasSize(1);
        } finally {
            logger.setFilter(null);
        }
    }

    @Test
    void aClosedEnginePinsNoClassLoader() throws Exception {
        // JNA holds any class with direct bindings for good, so this copy of the library does without them.
        Engine.create().close();
        System.setProperty("unheap.portable", "true");
        try {
            WeakReference<ClassLoader> loader = useAndCloseInOwnLoader();
            collectUntil(() -> loader.get() == null);
        } finally {
            System.clearProperty("unheap.portable");
        }
    }

    private static WeakReference<ClassLoader> useAndCloseInOwnLoader() throws Exception {
        List<URL> locations = new ArrayList<>();
        for (String name : List.of("Engine", "reclaim.Scheme", "memory.Words", "os.Affinity")) {
            locations.add(Class.forName("io.unheap." + name)
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation());
        }
        ClassLoader parent = new ClassLoader(EngineTest.class.getClassLoader()) {
            @Override
            protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
                if (name.startsWith("io.unheap.")) {
                    throw new ClassNotFoundException(name);
                }
                return super.loadClass(name, resolve);
            }
        };
        try (URLClassLoader loader = new URLClassLoader(locations.toArray(URL[]::new), parent)) {
            Class<?> type = loader.loadClass("io.unheap.Engine");
            try (AutoCloseable engine = (AutoCloseable) type.getMethod("create").invoke(null)) {
                Object map = type.getMethod("newMap").invoke(engine);
                assertEquals(
                        true,
                        loader.loadClass("io.unheap.collections.LongMap")
                                .getMethod("put", long.class, long.class)
                                .invoke(map, 1, 2));
            }
            return new WeakReference<>(loader);
        }
    }

    private static void collectUntil(BooleanSupplier done) {
        for (int round = 0; round < 100 && !done.getAsBoolean(); round++) {
            System.gc();
            LockSupport.parkNanos(50_000_000);
        }
        assertTrue(done.getAsBoolean(), "still reachable after 100 collections");
    }
}
