package io.unheap.defaults.counters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.collections.EntryConsumer;
import io.unheap.collections.LongCounters;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Frozen;
import io.unheap.testing.Interruptions;
import io.unheap.testing.Pair;
import io.unheap.testing.Rig;
import io.unheap.testing.Threads;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CountersTest {
    private static final long[] EXTREMES = {Long.MIN_VALUE, -1L << 62, -1L << 52, 0, 1L << 52, 1L << 62, Long.MAX_VALUE
    };

    private static Map<Long, Long> collect(Consumer<EntryConsumer> source) {
        Map<Long, Long> sums = new HashMap<>();
        source.accept((key, sum) -> assertNull(sums.put(key, sum), "a key passed twice"));
        return sums;
    }

    private static long stripedKeys(LongCounters counters) {
        return Objects.requireNonNull(counters.counters().get("stripedKeys"));
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void behavesAsAMapOfSumsThatWrapAround(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            LongCounters counters = rig.own(rig.engine.newCounters());
            Map<Long, Long> model = new HashMap<>();
            SplittableRandom random = new SplittableRandom(1);
            for (int step = 1; step <= 10_000; step++) {
                long key = random.nextBoolean() ? EXTREMES[random.nextInt(EXTREMES.length)] : random.nextInt(100);
                if (random.nextInt(20) == 0) {
                    assertEquals(Objects.requireNonNullElse(model.remove(key), 0L), counters.remove(key));
                } else {
                    long delta =
                            random.nextInt(-3, 4) + (step % 8 == 0 ? EXTREMES[random.nextInt(EXTREMES.length)] : 0);
                    model.merge(key, delta, Long::sum);
                    counters.add(key, delta);
                }
                assertEquals(model.getOrDefault(key, 0L), counters.sum(key));
                if (step % 1_000 == 0) {
                    assertEquals(model.size(), counters.size());
                    assertEquals(model, collect(counters::forEach));
                    assertEquals(model, collect(counters::drain));
                    assertTrue(counters.isEmpty());
                    assertEquals(0, stripedKeys(counters));
                    model.clear();
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void drainsBesideAddersPassEveryIncrementOnce(Scheme scheme) {
        int rounds = Pair.DEEP ? 400_000 : 8_000;
        try (Rig rig = new Rig(scheme)) {
            LongCounters counters = rig.own(rig.engine.newCounters());
            AtomicLong[] drained =
                    LongStream.range(0, 4).mapToObj(key -> new AtomicLong()).toArray(AtomicLong[]::new);
            Runnable drain =
                    () -> collect(counters::drain).forEach((key, sum) -> drained[key.intValue()].addAndGet(sum));
            Threads.runAll(3, thread -> {
                for (int round = 0; round < rounds; round++) {
                    counters.increment(round % 4);
                    if (round % 500 == 100 * thread) {
                        drain.run();
                    }
                }
            });
            drain.run();
            assertThat(drained).allMatch(sum -> sum.get() == 3L * rounds / 4);
        }
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void anAdditionFrozenAcrossADrainIsCountedOnce(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            LongCounters counters = rig.own(rig.engine.newCounters());
            for (long start : new long[] {1, Long.MAX_VALUE}) { // a tally, and stripes
                Interruptions.atEveryAccess(accesses -> {
                    counters.add(7, start);
                    long passed;
                    boolean inside;
                    try (Frozen frozen = Frozen.countingTouches(accesses, () -> counters.add(7, 10))) {
                        inside = frozen.isInside();
                        passed = counters.remove(7);
                        counters.add(7, start);
                    }
                    assertEquals(2 * start + 10, passed + counters.remove(7));
                    return inside;
                });
            }
        }
    }

    @Test
    void onlyKeysThatThreadsShareGetStripesAndOnlyWithinTheAllowance() {
        long maxBytes = 4 << 20;
        try (Rig rig = new Rig(Rig.settings(Scheme.HAZARD_POINTERS).maxBytes(maxBytes))) {
            LongCounters counters = rig.own(rig.engine.newCounters());
            Runnable addToAll = () -> LongStream.range(0, 1_000).forEach(counters::increment);
            for (int round = 0; round < 20; round++) {
                addToAll.run();
            }
            assertEquals(0, stripedKeys(counters));
            for (int round = 0; round < 20; round++) {
                Threads.start("turn", addToAll).join();
            }
            assertEquals(maxBytes / 32 / Stripes.BYTES, stripedKeys(counters));
            assertThat(collect(counters::forEach).values()).hasSize(1_000).containsOnly(40L);
        }
    }

    @Test
    void aDrainThatThrowsLeavesTheKeysNotYetPassed() {
        try (Rig rig = new Rig(Scheme.HAZARD_POINTERS)) {
            LongCounters counters = rig.own(rig.engine.newCounters());
            LongStream.range(0, 10).forEach(counters::increment);
            AtomicInteger passed = new AtomicInteger();
            assertThatIllegalStateException()
                    .isThrownBy(() -> counters.drain((key, sum) -> {
                        if (passed.incrementAndGet() == 3) {
                            throw new IllegalStateException();
                        }
                    }));
            assertThat(collect(counters::drain).values()).hasSize(7).containsOnly(1L);
        }
    }
}
