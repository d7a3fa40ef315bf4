package io.unheap.guarantees;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.collections.LongMap;
import io.unheap.collections.LongStack;
import io.unheap.reclaim.Gate;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Pass;
import io.unheap.reclaim.Scheme;
import io.unheap.reclaim.Stats;
import io.unheap.testing.Rig;
import io.unheap.testing.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The per-thread records follow the threads at work now. */
class RecordsTest {
    /** The spares that are kept, and a few residents. */
    private static final int FEW = Runtime.getRuntime().availableProcessors() + 4;

    private static final int BURST = FEW + 40;

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void sweepsBesideAWriterLeaveNoRecordsBehind(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            LongMap map = rig.own(rig.engine.newMap());
            Gate gate = rig.engine.newGate(0);
            Thread sweeper = Thread.currentThread();
            Phaser turns = new Phaser(2);
            Threads.Running writer = Threads.start("writer", () -> {
                for (int i = 0; i < BURST; i++) {
                    Guard guard = gate.enter();
                    turns.arriveAndAwaitAdvance();
                    // The sweep has claimed the records by the time that it waits for this operation.
                    while (sweeper.getState() != Thread.State.TIMED_WAITING && turns.getArrivedParties() == 0) {
                        Thread.onSpinWait();
                    }
                    map.put(i, i);
                    guard.close();
                    turns.arriveAndAwaitAdvance();
                }
            });
            for (int i = 0; i < BURST; i++) {
                turns.arriveAndAwaitAdvance();
                rig.engine.reclaim();
                turns.arriveAndAwaitAdvance();
            }
            writer.join();
            assertThat(rig.engine.stats().participants()).isLessThanOrEqualTo(FEW);
        }
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void aSweepRemovesTheRecordsOfAnyBurstAndKeepsTheirCounts(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            LongStack stack = rig.own(rig.engine.newStack());
            for (Runnable burst : bursts(rig.engine.newGate(0), stack)) {
                burst.run();
                Stats before = rig.engine.stats();
                assertThat(before.participants()).isGreaterThanOrEqualTo(BURST);
                rig.engine.reclaim();
                Stats after = rig.engine.stats();
                assertThat(after.participants()).isLessThanOrEqualTo(FEW);
                assertEquals(before.liveBytes(), after.liveBytes());
                assertEquals(before.totalAllocatedBytes(), after.totalAllocatedBytes());
                assertEquals(before.totalRetiredBytes(), after.totalRetiredBytes());
                assertEquals(scheme == Scheme.NONE ? after.totalRetiredBytes() : 0, after.retiredBytes());
            }
        }
    }

    @ParameterizedTest
    @EnumSource(value = Scheme.class, mode = EnumSource.Mode.EXCLUDE, names = "NONE")
    void ordinaryWorkRemovesThemToo(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            LongStack stack = rig.own(rig.engine.newStack());
            for (Runnable burst : bursts(rig.engine.newGate(0), stack)) {
                burst.run();
                for (int i = 0; i < 1_000 * BURST && rig.engine.stats().participants() > FEW; i++) {
                    stack.push(i);
                    stack.popOrDefault(-1);
                }
                assertThat(rig.engine.stats().participants()).isLessThanOrEqualTo(FEW);
            }
        }
    }

    /** Platform threads, virtual threads and nested calls, each all inside at once. */
    private static List<Runnable> bursts(Gate gate, LongStack stack) {
        Phaser together = new Phaser(BURST);
        Runnable work = () -> {
            stack.push(1);
            stack.push(2);
            stack.popOrDefault(-1);
        };
        Runnable visit = () -> {
            Guard guard = gate.enter();
            work.run();
            together.arriveAndAwaitAdvance();
            guard.close();
        };
        return List.of(
                () -> Threads.runAll(BURST, thread -> visit.run()),
                () -> {
                    try (ExecutorService executor = Executors.newVirtualThreadPerTaskExecutor()) {
                        for (int i = 0; i < BURST; i++) {
                            executor.execute(visit);
                        }
                    }
                },
                () -> {
                    List<Guard> nested = new ArrayList<>();
                    for (int i = 0; i < BURST; i++) {
                        nested.add(gate.enter());
                        work.run();
                    }
                    assertEquals(
                            BURST, nested.stream().map(Guard::number).distinct().count());
                    nested.reversed().forEach(Guard::close);
                });
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void idleThreadsLoseTheirRecordsAndGetNewOnes(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            LongMap map = rig.own(rig.engine.newMap());
            Gate gate = rig.engine.newGate(0);
            Phaser together = new Phaser(BURST);
            Threads.runAll(BURST, thread -> {
                Pass pass = new Pass(gate);
                pass.enter().close();
                map.put(thread, 1);
                together.arriveAndAwaitAdvance();
                int left = 0;
                if (thread == 0) {
                    rig.engine.reclaim();
                    rig.engine.reclaim();
                    left = rig.engine.stats().participants();
                }
                together.arriveAndAwaitAdvance();
                assertThat(left).isLessThanOrEqualTo(FEW);
                if (thread != 0) {
                    assertNull(pass.tryEnter(), "a removed record lets nobody in");
                }
                map.put(BURST + thread, 1);
            });
            assertEquals(2L * BURST, map.size());
        }
    }

    @Test
    void theLastThreadOfABurstGetsASmallNumber() {
        try (Rig rig = new Rig(Scheme.HAZARD_POINTERS)) {
            Gate gate = rig.engine.newGate(0);
            List<Guard> nested = new ArrayList<>();
            for (int i = 0; i < BURST; i++) {
                nested.add(gate.enter());
            }
            Phaser turns = new Phaser(2);
            Threads.Running last = Threads.start("last", () -> {
                int first = numberIn(gate);
                turns.arriveAndAwaitAdvance();
                turns.arriveAndAwaitAdvance();
                assertTrue(first >= BURST);
                assertThat(numberIn(gate)).isLessThan(FEW);
            });
            turns.arriveAndAwaitAdvance();
            nested.reversed().forEach(Guard::close);
            rig.engine.reclaim();
            turns.arriveAndAwaitAdvance();
            last.join();
        }
    }

    private static int numberIn(Gate gate) {
        try (Guard guard = gate.enter()) {
            return guard.number();
        }
    }
}
