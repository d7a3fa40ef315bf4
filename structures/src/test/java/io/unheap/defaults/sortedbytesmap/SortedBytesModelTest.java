package io.unheap.defaults.sortedbytesmap;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.collections.BytesCursor;
import io.unheap.collections.BytesView;
import io.unheap.collections.SortedBytesMap;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Rig;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.Size;
import org.jspecify.annotations.Nullable;

/** Every call agrees with a {@link TreeMap}, while the map grows to three levels and shrinks again. */
class SortedBytesModelTest {
    private static final int CALLS_A_PHASE = 2_500;

    @Property(tries = 28, seed = "15", shrinking = ShrinkingMode.OFF)
    void behavesAsATreeMap(
            @ForAll Scheme scheme, @ForAll @Size(min = 1, max = 2) Set<KeyShape> shapes, @ForAll long seed) {
        try (Rig rig = new Rig(scheme)) {
            Twins twins = new Twins(rig.own(rig.engine.newSortedBytesMap()), shapes, seed);
            for (int call = 0; call < 2 * CALLS_A_PHASE; call++) {
                twins.write(call < CALLS_A_PHASE);
                twins.read();
            }
            twins.checkAll();
            twins.map.clear();
            assertTrue(twins.map.isEmpty());
        }
    }

    /** The map and its model, which get the same calls. */
    private static final class Twins {
        final SortedBytesMap map;
        private final NavigableMap<byte[], byte[]> model = new TreeMap<>(Arrays::compareUnsigned);
        private final List<KeyShape> shapes;
        private final SplittableRandom random;

        Twins(SortedBytesMap map, Set<KeyShape> shapes, long seed) {
            this.map = map;
            this.shapes = shapes.stream().sorted().toList();
            this.random = new SplittableRandom(seed);
        }

        private byte[] anyKey() {
            return shapes.get(random.nextInt(shapes.size())).next(random);
        }

        private byte[] presentKey() {
            byte[] key = anyKey();
            byte[] present = model.ceilingKey(key);
            return present == null ? key : present;
        }

        /** A key, or one that has been cut short or has grown by zeros. */
        private byte[] bound() {
            byte[] key = random.nextBoolean() ? anyKey() : presentKey();
            return random.nextBoolean() ? key : Arrays.copyOf(key, Math.max(0, key.length + 2 - random.nextInt(8)));
        }

        private byte @Nullable [] boundOrNone() {
            return random.nextInt(8) == 0 ? null : bound();
        }

        void write(boolean growing) {
            byte[] value = new byte[random.nextInt(12)];
            random.nextBytes(value);
            if (random.nextInt(10) < (growing ? 9 : 3)) {
                byte[] key = anyKey();
                switch (random.nextInt(3)) {
                    case 0 -> assertEquals(model.put(key, value) == null, map.put(key, value));
                    case 1 -> assertArrayEquals(model.put(key, value), map.getAndPut(key, value));
                    default -> assertArrayEquals(model.putIfAbsent(key, value), map.getOrPut(key, value));
                }
            } else {
                remove(presentKey());
            }
            assertEquals(model.size(), map.size());
        }

        private void remove(byte[] key) {
            switch (random.nextInt(12)) {
                case 0 -> assertFinds(model.pollFirstEntry(), map::pollFirst);
                case 1 -> assertFinds(model.pollLastEntry(), map::pollLast);
                case 2 -> {
                    byte[] low = boundOrNone();
                    byte[] high = boundOrNone();
                    int limit = random.nextInt(random.nextInt(8) == 0 ? 70 : 4);
                    List<byte[]> gone = range(low, true, high, true).keySet().stream()
                            .limit(limit)
                            .toList();
                    gone.forEach(model::remove);
                    assertEquals(gone.size(), map.removeRange(low, high, limit));
                }
                default -> assertArrayEquals(model.remove(key), map.getAndRemove(key));
            }
        }

        void read() {
            byte[] key = bound();
            switch (random.nextInt(12)) {
                case 0 -> assertFinds(model.floorEntry(key), action -> map.floor(key, action));
                case 1 -> assertFinds(model.ceilingEntry(key), action -> map.ceiling(key, action));
                case 2 -> assertFinds(model.lowerEntry(key), action -> map.lower(key, action));
                case 3 -> assertFinds(model.higherEntry(key), action -> map.higher(key, action));
                case 4 -> {
                    assertFinds(model.firstEntry(), map::first);
                    assertFinds(model.lastEntry(), map::last);
                    assertEquals(model.isEmpty(), map.isEmpty());
                }
                case 5 -> readRange(boundOrNone(), boundOrNone(), random.nextInt(50));
                case 6 -> readPrefix(key, random.nextInt(50));
                default -> assertArrayEquals(model.get(key), map.get(key));
            }
        }

        private void readRange(byte @Nullable [] low, byte @Nullable [] high, int limit) {
            boolean withLow = random.nextBoolean();
            boolean withHigh = random.nextBoolean();
            NavigableMap<byte[], byte[]> closed = range(low, true, high, true);
            NavigableMap<byte[], byte[]> chosen = range(low, withLow, high, withHigh);
            if (random.nextBoolean()) {
                assertScans(entries(closed), limit, action -> map.scan(low, high, limit, action));
                assertWalks(entries(chosen), limit, map.cursor(low, withLow, high, withHigh));
            } else {
                assertScans(
                        entries(closed.descendingMap()), limit, action -> map.scanDescending(high, low, limit, action));
                assertWalks(entries(chosen.descendingMap()), limit, map.descendingCursor(high, withHigh, low, withLow));
            }
        }

        private void readPrefix(byte[] prefix, int limit) {
            List<Map.Entry<byte[], byte[]>> expected = entries(model.tailMap(prefix, true))
                    .takeWhile(entry -> entry.getKey().length >= prefix.length
                            && Arrays.equals(entry.getKey(), 0, prefix.length, prefix, 0, prefix.length))
                    .limit(limit)
                    .toList();
            assertScans(expected.stream(), limit, action -> map.scanPrefix(prefix, limit, action));
            assertWalks(expected.stream(), limit, map.prefixCursor(prefix));
        }

        void checkAll() {
            readRange(null, null, Integer.MAX_VALUE);
            List<Map.Entry<byte[], byte[]>> iterated = new ArrayList<>();
            map.iterator().forEachRemaining(iterated::add);
            assertSame(entries(model), iterated);
        }

        private NavigableMap<byte[], byte[]> range(
                byte @Nullable [] low, boolean withLow, byte @Nullable [] high, boolean withHigh) {
            if (low != null && high != null) {
                return Arrays.compareUnsigned(low, high) > 0
                        ? model.subMap(low, false, low, false)
                        : model.subMap(low, withLow, high, withHigh);
            }
            return low != null ? model.tailMap(low, withLow) : high != null ? model.headMap(high, withHigh) : model;
        }
    }

    /** It goes by the iterator, since a sub-map's own stream would count the entries first. */
    private static Stream<Map.Entry<byte[], byte[]>> entries(NavigableMap<byte[], byte[]> map) {
        Iterator<Map.Entry<byte[], byte[]>> entries = map.entrySet().iterator();
        return Stream.generate(() -> entries).takeWhile(Iterator::hasNext).map(Iterator::next);
    }

    private static void assertFinds(
            Map.@Nullable Entry<byte[], byte[]> expected, Predicate<BiConsumer<BytesView, BytesView>> search) {
        assertScans(Stream.ofNullable(expected), 1, action -> search.test(action) ? 1 : 0);
    }

    private static void assertScans(
            Stream<Map.Entry<byte[], byte[]>> expected,
            int limit,
            ToLongFunction<BiConsumer<BytesView, BytesView>> scan) {
        List<Map.Entry<byte[], byte[]>> seen = new ArrayList<>();
        long count = scan.applyAsLong((key, value) -> seen.add(Map.entry(key.toByteArray(), value.toByteArray())));
        assertEquals(seen.size(), count);
        assertSame(expected.limit(limit), seen);
    }

    private static void assertWalks(Stream<Map.Entry<byte[], byte[]>> expected, int limit, BytesCursor cursor) {
        List<Map.Entry<byte[], byte[]>> seen = new ArrayList<>();
        while (seen.size() < limit && cursor.next()) {
            seen.add(Map.entry(cursor.key(), cursor.value()));
        }
        assertSame(expected.limit(limit), seen);
    }

    private static void assertSame(Stream<Map.Entry<byte[], byte[]>> expected, List<Map.Entry<byte[], byte[]>> seen) {
        Iterator<Map.Entry<byte[], byte[]>> actual = seen.iterator();
        expected.forEachOrdered(entry -> {
            assertTrue(actual.hasNext(), "an entry is missing");
            Map.Entry<byte[], byte[]> found = actual.next();
            assertArrayEquals(entry.getKey(), found.getKey());
            assertArrayEquals(entry.getValue(), found.getValue());
        });
        assertFalse(actual.hasNext(), "an entry too many");
    }
}
