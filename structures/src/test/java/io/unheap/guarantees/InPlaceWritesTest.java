package io.unheap.guarantees;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.collections.LongMap;
import io.unheap.collections.LongSortedMap;
import io.unheap.collections.Options;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.memory.check.Probes;
import io.unheap.reclaim.Gate;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Frozen;
import io.unheap.testing.Interruptions;
import io.unheap.testing.Pair;
import io.unheap.testing.Rig;
import io.unheap.testing.Subject;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The default maps change a present key's value where it lies: with no copy, at a full budget, past a stalled writer. */
class InPlaceWritesTest {
    static List<Pair> defaults() {
        return Pair.of("map", "sorted-map").stream()
                .filter(pair -> pair.toString().matches(".*(bucket-hash|wide-tree).*"))
                .toList();
    }

    @AfterEach
    void stopFailing() {
        Probes.failAllocations(null);
    }

    /** Under {@code none} the hash map's passing copies of full buckets are never freed, so they use the reserve up. */
    static List<Pair> recycling() {
        return defaults().stream()
                .filter(pair -> !pair.toString().equals("map:bucket-hash:none"))
                .toList();
    }

    @ParameterizedTest(allowZeroInvocations = true)
    @MethodSource("recycling")
    void everyPresentKeyCanBeChangedAtAFullBudget(Pair pair) {
        changeEveryKey(pair, 1 << 20, 1_200); // a table at its fullest, where some buckets have no free slot
        changeEveryKey(pair, 256 << 10, Long.MAX_VALUE); // one that could not grow, where nearly all have spilled
    }

    private static void changeEveryKey(Pair pair, long maxBytes, long mostKeys) {
        try (Rig rig = new Rig(Rig.settings(pair.scheme()).maxBytes(maxBytes))) {
            LongMap map = (LongMap) rig.create(pair.algorithm(), 0);
            Subject subject = Subject.of(map);
            long count = 0;
            while (count < mostKeys && subject.put(count)) {
                count++;
            }
            long refused = count;
            Runnable giveBack = takeTheCrumbs(rig);
            for (long key = 0; key < count; key++) {
                assertFalse(map.put(key, 1));
                assertFalse(map.putIfAbsent(key, 9));
                assertEquals(3, map.addAndGet(key, 2));
                assertTrue(map.replace(key, 3, 4));
                assertEquals(8, map.compute(key, 0, value -> 2 * value));
            }
            assertEquals(count, map.size());
            map.forEach((key, value) -> assertTrue(key < refused && value == 8));
            giveBack.run();
        }
    }

    /** Takes the free blocks of every small size, which a refusal of one size leaves behind. Returns how to free them. */
    private static Runnable takeTheCrumbs(Rig rig) {
        rig.engine.reclaim();
        Gate gate = rig.engine.newGate(0);
        List<Long> blocks = new ArrayList<>();
        for (int bytes = 16; bytes <= 512; bytes += 16) {
            try (Guard guard = gate.enter()) {
                while (true) {
                    blocks.add(guard.allocateBlock(bytes));
                }
            } catch (MemoryBudgetException full) {
                // on to the next size
            }
        }
        return () -> gate.close(guard -> blocks.forEach(guard::freeBlock));
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void aBooksLevelsComeAndGoWithoutAllocating(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            LongSortedMap map = rig.own(rig.engine.newSortedMap());
            TreeMap<Long, Long> model = new TreeMap<>();
            SplittableRandom random = new SplittableRandom(1);
            Probes.failAllocations(() -> true);
            for (int step = 0; step < 3_000; step++) {
                // The prices drift up and then down, so that the one leaf runs into each of its ends.
                long price = Math.abs(step - 1_500L) / 5 + random.nextInt(40);
                if (model.size() == 29 && !model.containsKey(price)) {
                    long far = step < 1_500 ? model.lastKey() : model.firstKey();
                    assertEquals(model.remove(far), map.getAndRemove(far, 0));
                }
                long delta = random.nextBoolean() ? step + 1 : -model.getOrDefault(price, 0L);
                model.merge(price, delta, Long::sum);
                model.remove(price, 0L);
                assertEquals(model.getOrDefault(price, 0L), map.accumulate(price, delta, 0, Long::sum));
                assertEquals(model.isEmpty() ? -1 : model.firstKey(), map.firstKeyOrDefault(-1));
            }
            assertThat(map.asMap().entrySet()).containsExactlyElementsOf(model.entrySet());
        }
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void aSlidingWindowCopiesLittleAndStaysDense(Scheme scheme) {
        for (long direction : new long[] {1, -1}) {
            try (Rig rig = new Rig(scheme)) {
                LongSortedMap map = rig.own(rig.engine.newSortedMap());
                int width = 2_000;
                int steps = 5_000;
                for (long i = 0; i < steps; i++) {
                    assertTrue(map.put(direction * i, i));
                    assertTrue(i < width || map.remove(direction * (i - width), i - width));
                }
                assertThat(rig.engine.stats().liveBytes()).isLessThan(24L * width);
                assertThat(rig.engine.stats().totalRetiredBytes()).isLessThan(100L * steps);
            }
        }
    }

    /** Wherever a writer stalls, with its claim or amid moving entries, its write and the others' each happen once. */
    @ParameterizedTest(allowZeroInvocations = true)
    @MethodSource("defaults")
    void aStalledWriterHoldsNobodyUpAndLosesNothing(Pair pair) {
        try (Rig rig = new Rig(pair.scheme())) {
            for (long stalledKey : new long[] {10, 11}) { // present, and absent
                Interruptions.atEveryAccess(accesses -> {
                    try (LongMap map = (LongMap) rig.engine.newCollection(pair.algorithm(), Options.DEFAULTS)) {
                        LongStream.range(0, 20).forEach(i -> map.put(2 * i, 100));
                        boolean inside;
                        try (Frozen frozen = Frozen.countingTouches(accesses, () -> map.addAndGet(stalledKey, 1))) {
                            inside = frozen.isInside();
                            assertTrue(map.remove(12));
                            LongStream.range(0, 20).forEach(i -> map.addAndGet(2 * i, 10));
                        }
                        TreeMap<Long, Long> expected = new TreeMap<>();
                        LongStream.range(0, 20).forEach(i -> expected.put(2 * i, i == 6 ? 10L : 110L));
                        expected.merge(stalledKey, 1L, Long::sum);
                        assertEquals(expected, new TreeMap<>(map.asMap()));
                        assertEquals(expected.size(), map.size());
                        return inside;
                    }
                });
            }
        }
    }

    @ParameterizedTest(allowZeroInvocations = true)
    @MethodSource("defaults")
    void aComputeFunctionMayThrowOrWriteOtherKeys(Pair pair) {
        try (Rig rig = new Rig(pair.scheme())) {
            LongMap map = (LongMap) rig.create(pair.algorithm(), 0);
            map.put(0, 5);
            MemoryBudgetException theirs = new MemoryBudgetException("the function's own");
            AtomicInteger calls = new AtomicInteger();
            assertThatThrownBy(() -> map.compute(0, -1, value -> {
                        calls.incrementAndGet();
                        throw theirs;
                    }))
                    .isSameAs(theirs);
            assertEquals(6, map.compute(0, -1, value -> {
                calls.incrementAndGet();
                LongStream.range(1, 200).forEach(key -> map.addAndGet(key, 1)); // enough to replace its leaf or table
                return value + 1;
            }));
            assertEquals(2, calls.get());
            assertEquals(6, map.getOrDefault(0, -1));
            assertEquals(200, map.size());
        }
    }
}
