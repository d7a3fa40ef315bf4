package io.unheap.contract;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.unheap.collections.EntryConsumer;
import io.unheap.collections.EntryCursor;
import io.unheap.collections.LongMap;
import io.unheap.collections.LongSortedMap;
import io.unheap.testing.Pair;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import org.jspecify.annotations.Nullable;

/** Every map and sorted map, under every safe scheme, against a {@link TreeMap}. */
class MapContractTest {
    @Provide
    Arbitrary<List<Step>> steps() {
        return Step.sequences();
    }

    private static final long FALLBACK = 77;

    @Property(tries = 15, seed = "1", shrinking = ShrinkingMode.OFF)
    void behavesAsTheModel(@ForAll("steps") List<Step> steps) {
        Step.forEachPair(Pair.of("map", "sorted-map"), LongMap.class, map -> {
            NavigableMap<Long, Long> model = new TreeMap<>();
            for (Step step : steps) {
                apply(step, model, map);
                if (map instanceof LongSortedMap sorted && step.choice() % 7 == 0) {
                    assertOrder(step, model, sorted);
                }
            }
            assertContents(model, map);
            long[] keys = steps.stream().mapToLong(Step::key).toArray();
            long[] values = keys.clone();
            assertEquals(
                    steps.stream().filter(step -> model.containsKey(step.key())).count(),
                    map.getAll(values, values, FALLBACK));
            for (int i = 0; i < keys.length; i++) {
                assertEquals(model.getOrDefault(keys[i], FALLBACK), values[i]);
            }
            map.clear();
            assertContents(Map.of(), map);
        });
    }

    private static void apply(Step step, Map<Long, Long> model, LongMap map) {
        long key = step.key();
        long value = step.value();
        switch (step.choice() % 15) {
            case 0, 1 -> assertEquals(model.put(key, value) == null, map.put(key, value));
            case 2 -> assertEquals(orFallback(model.put(key, value)), map.getAndPut(key, value, FALLBACK));
            case 3 -> assertEquals(model.putIfAbsent(key, value) == null, map.putIfAbsent(key, value));
            case 4 -> assertEquals(model.replace(key, value) != null, map.replace(key, value));
            case 5 -> assertEquals(model.replace(key, value, 2L), map.replace(key, value, 2));
            case 6 -> assertEquals(model.merge(key, value, Long::sum), map.addAndGet(key, value));
            case 7 -> assertEquals(model.remove(key) != null, map.remove(key));
            case 8 -> assertEquals(model.remove(key, value), map.remove(key, value));
            case 9 -> assertEquals(orFallback(model.remove(key)), map.getAndRemove(key, FALLBACK));
            case 10 -> assertEquals(model.containsKey(key), map.containsKey(key));
            case 11 -> assertEquals(model.containsKey(key), map.get(key, found -> assertEquals(model.get(key), found)));
            case 12 ->
                assertEquals(
                        remap(model, key, value, current -> current / 2),
                        map.compute(key, value, current -> current / 2));
            case 13 ->
                assertEquals(
                        remap(model, key, 0, current -> current ^ value),
                        map.accumulate(key, value, 0, (a, b) -> a ^ b));
            default -> assertEquals(model.getOrDefault(key, FALLBACK), map.getOrDefault(key, FALLBACK));
        }
    }

    private static long remap(Map<Long, Long> model, long key, long absent, LongUnaryOperator function) {
        long next = function.applyAsLong(model.getOrDefault(key, absent));
        model.compute(key, (unused, current) -> next == absent ? null : next);
        return next;
    }

    private static void assertOrder(Step step, NavigableMap<Long, Long> model, LongSortedMap map) {
        long key = step.key();
        assertEquals(orFallback(model.floorKey(key)), map.floorKeyOrDefault(key, FALLBACK));
        assertEquals(orFallback(model.ceilingKey(key)), map.ceilingKeyOrDefault(key, FALLBACK));
        assertEquals(listOf(model.floorEntry(key)), collect(action -> map.floor(key, action)));
        assertEquals(listOf(model.ceilingEntry(key)), collect(action -> map.ceiling(key, action)));
        assertEquals(listOf(model.firstEntry()), collect(map::first));
        assertEquals(listOf(model.lastEntry()), collect(map::last));
        if (step.choice() % 3 == 0) {
            assertEquals(listOf(model.pollFirstEntry()), collect(map::pollFirst));
        } else if (step.choice() % 3 == 1) {
            assertEquals(listOf(model.pollLastEntry()), collect(map::pollLast));
        }
        long low = Math.min(key, step.value());
        long high = Math.max(key, step.value());
        int limit = step.choice() % 50;
        NavigableMap<Long, Long> range = model.subMap(low, true, high, true);
        assertEquals(
                range.entrySet().stream().limit(limit).toList(), collect(action -> map.scan(low, high, limit, action)));
        assertEquals(
                range.descendingMap().entrySet().stream().limit(limit).toList(),
                collect(action -> map.scanDescending(high, low, limit, action)));
        assertEquals(List.copyOf(range.entrySet()), walk(map.cursor(low, high)));
        assertEquals(List.copyOf(range.descendingMap().entrySet()), walk(map.descendingCursor(high, low)));
    }

    private static void assertContents(Map<Long, Long> model, LongMap map) {
        for (List<Map.Entry<Long, Long>> entries : List.of(collect(map::forEach), walk(map.cursor()))) {
            if (!(map instanceof LongSortedMap)) {
                entries.sort(Map.Entry.comparingByKey());
            }
            assertEquals(List.copyOf(model.entrySet()), entries);
        }
        assertEquals(model.size(), map.size());
        assertEquals(model.isEmpty(), map.isEmpty());
    }

    private static List<Map.Entry<Long, Long>> collect(Consumer<EntryConsumer> source) {
        List<Map.Entry<Long, Long>> entries = new ArrayList<>();
        source.accept((key, value) -> entries.add(Map.entry(key, value)));
        return entries;
    }

    private static List<Map.Entry<Long, Long>> walk(EntryCursor cursor) {
        return collect(action -> {
            while (cursor.next()) {
                action.accept(cursor.key(), cursor.value());
            }
        });
    }

    private static List<Map.Entry<Long, Long>> listOf(Map.@Nullable Entry<Long, Long> entry) {
        return entry == null ? List.of() : List.of(entry);
    }

    private static long orFallback(@Nullable Long value) {
        return Objects.requireNonNullElse(value, FALLBACK);
    }
}
