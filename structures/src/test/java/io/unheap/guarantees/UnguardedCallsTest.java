package io.unheap.guarantees;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.Engine;
import io.unheap.collections.LongMap;
import io.unheap.collections.LongQueue;
import io.unheap.defaults.queue.TinySegments;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Frozen;
import io.unheap.testing.Rig;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The defaults read before they take a guard, if they take one. Here a call is frozen while what it reads is reused. */
class UnguardedCallsTest {
    private static final long KEY = -7;

    /** Runs a scenario for each point at which its call can be frozen. The scenario returns whether it was. */
    private static void atEveryAccess(LongPredicate scenario) {
        long accesses = 0;
        while (scenario.test(accesses)) {
            accesses++;
        }
        assertThat(accesses).isPositive();
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void aMapCallOutlivesItsTable(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            atEveryAccess(accesses -> {
                try (LongMap map = rig.engine.newMap()) {
                    map.put(KEY, 1);
                    List<LongMap> decoys = new ArrayList<>();
                    boolean inside;
                    try (Frozen frozen = Frozen.countingTouches(accesses, () -> {
                        assertEquals(1, map.getOrDefault(KEY, 0));
                        assertTrue(map.containsKey(KEY));
                        assertFalse(map.put(KEY, 2));
                        assertEquals(3, map.addAndGet(KEY, 1));
                        assertEquals(6, map.compute(KEY, 0, value -> 2 * value));
                        assertTrue(map.remove(KEY));
                    })) {
                        inside = frozen.isInside();
                        LongStream.range(0, 40).forEach(key -> map.put(key, key));
                        rig.engine.reclaim();
                        while (decoys.size() < 40) { // enough to get the freed table, in checked mode's quarantine too
                            decoys.add(rig.engine.newMap());
                        }
                    }
                    assertEquals(40, map.size());
                    assertFalse(map.containsKey(KEY));
                    assertThat(decoys).allMatch(LongMap::isEmpty);
                    decoys.forEach(LongMap::close);
                    return inside;
                }
            });
        }
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void aPollOutlivesItsSegment(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            atEveryAccess(accesses -> {
                try (LongQueue queue = TinySegments.queue(rig.engine, Long.MAX_VALUE)) {
                    List<Long> taken = new CopyOnWriteArrayList<>();
                    LongStream.range(10, 14).forEach(queue::offer);
                    boolean inside;
                    try (Frozen frozen = Frozen.countingTouches(accesses, () -> {
                        for (int i = 0; i < 4; i++) {
                            assertTrue(queue.poll(taken::add));
                        }
                    })) {
                        inside = frozen.isInside();
                        for (long value = 14; value < 300; value++) {
                            assertTrue(queue.offer(value) && queue.poll(taken::add));
                        }
                    }
                    assertEquals(
                            LongStream.range(10, 300).boxed().toList(),
                            taken.stream().sorted().toList());
                    return inside;
                }
            });
        }
    }

    /** A peek leaves a segment that has ended early, and takes nothing, so the count cannot warn the frozen poll. */
    @ParameterizedTest
    @EnumSource(Scheme.class)
    void aPollOutlivesASegmentThatAPeekHasLeft(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            atEveryAccess(accesses -> {
                try (LongQueue queue = TinySegments.queue(rig.engine, Long.MAX_VALUE)) {
                    queue.offer(2); // it looks special, so it starts a segment
                    try (Frozen frozen =
                            Frozen.countingTouches(accesses, () -> assertEquals(2, queue.pollOrDefault(0)))) {
                        queue.peekOrDefault(0);
                        rig.engine.reclaim();
                        for (int decoy = 0; decoy < 40; decoy++) {
                            rig.own(TinySegments.queue(rig.engine, 1)).offer(99);
                        }
                        return frozen.isInside();
                    }
                }
            });
        }
    }

    /** The next engine takes over the addresses and, with the same seed, lays its own values out in the same places. */
    @ParameterizedTest
    @EnumSource(Scheme.class)
    void aCallThatOutlivesItsEngineNeverSeesTheNextOne(Scheme scheme) {
        atEveryAccess(accesses -> {
            Engine first = Rig.settings(scheme).build();
            LongMap map = first.newMap();
            LongQueue queue = first.newQueue();
            map.put(KEY, 1);
            queue.offer(1);
            try (Frozen frozen = Frozen.countingTouches(accesses, () -> {
                try {
                    assertEquals(1, map.getOrDefault(KEY, 0));
                    assertEquals(1, queue.pollOrDefault(0));
                } catch (IllegalStateException closed) {
                    assertThat(closed).hasMessage("The engine is closed");
                }
            })) {
                boolean inside = frozen.isInside();
                first.close();
                try (Rig next = new Rig(scheme)) {
                    LongMap nextMap = next.own(next.engine.newMap());
                    LongQueue nextQueue = next.own(next.engine.newQueue());
                    nextMap.put(KEY, 2);
                    nextQueue.offer(2);
                    frozen.advance(Long.MAX_VALUE);
                    assertEquals(2, nextQueue.pollOrDefault(0));
                }
                return inside;
            }
        });
    }
}
