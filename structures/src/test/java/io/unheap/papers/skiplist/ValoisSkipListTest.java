package io.unheap.papers.skiplist;

import static io.unheap.testing.SetRace.Call.add;
import static io.unheap.testing.SetRace.Call.contains;
import static io.unheap.testing.SetRace.Call.remove;
import static io.unheap.testing.SetRace.Call.scan;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.unheap.SetAlgorithm;
import io.unheap.algorithm.SetCore;
import io.unheap.collections.LongSet;
import io.unheap.facade.Instance;
import io.unheap.facade.SetFacade;
import io.unheap.memory.check.Probes;
import io.unheap.reclaim.Gate;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Rig;
import io.unheap.testing.SetRace;
import io.unheap.testing.SetRace.Call;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Model-checks the completed skip list, with a tower on every key. */
class ValoisSkipListTest {
    private static final List<Call> CALLS =
            List.of(add(15), add(20), remove(10), remove(15), remove(20), contains(20), scan());

    private static LongSet withHeight(Rig rig, int height) {
        Gate gate = rig.engine.newGate(ValoisSkipList.SLOTS);
        try (Guard guard = gate.enter()) {
            return new SetFacade(new Instance<SetCore>(gate, new ValoisSkipList(guard, unused -> height)));
        }
    }

    /** An orphan would keep its deleted root, so "no garbage" also says that no level has a cell too many. */
    private static void race(int height, Consumer<SetRace> schedules) {
        try (Rig rig = new Rig(Scheme.REFERENCE_COUNTING)) {
            schedules.accept(new SetRace(
                    () -> withHeight(rig, height),
                    List.of(10L, 20L),
                    () -> assertEquals(0, rig.engine.stats().retiredBytes(), "garbage")));
        }
    }

    @Test
    void aTowerFinishedAfterItsDeletionIsTakenDownByItsBuilder() {
        race(3, race -> race.interrupt(add(15), remove(15)));
    }

    @Test
    void aTowerBuiltBehindADeletionIsTakenDownByTheDeletion() {
        race(3, race -> race.interrupt(remove(15), add(15)));
    }

    @Test
    void aNewTowerRisesBesideAnUnfinishedOldOne() {
        race(2, race -> race.interrupt(add(15), remove(15), add(15)));
    }

    @Test
    void aSearchStepsDownFromADeletedTower() {
        race(2, race -> {
            race.interrupt(contains(20), remove(10), add(5));
            race.interrupt(add(15), remove(10), add(15));
        });
    }

    @Test
    void anInsertionSucceedsWhenItsTowerDoesNotFit() {
        try (Rig rig = new Rig(Scheme.REFERENCE_COUNTING)) {
            LongSet set = rig.own(withHeight(rig, 3));
            for (int key = 2; key < 8; key++) { // the first two allocations make the cell at level 0
                int[] allowed = {key};
                Probes.failAllocations(() -> allowed[0]-- <= 0);
                try {
                    assertThat(set.add(key)).isTrue();
                } finally {
                    Probes.failAllocations(null);
                }
            }
            assertThat(set.iterator()).toIterable().containsExactly(2L, 3L, 4L, 5L, 6L, 7L);
        }
    }

    @Test
    void aSearchSkipsMostCells() {
        try (Rig rig = new Rig(Scheme.NONE)) {
            LongSet set = rig.own(rig.engine.newSet(SetAlgorithm.VALOIS_SKIP_LIST));
            LongStream.range(0, 4_096).forEach(set::add);
            int[] accesses = {0};
            Probes.onAccess(() -> accesses[0]++);
            try {
                assertThat(set.contains(4_095)).isTrue();
            } finally {
                Probes.onAccess(null);
            }
            assertThat(accesses[0]).isBetween(1, 300);
        }
    }

    @Test
    @Tag("deep")
    void everyTwoCallsAreLinearizableAndLeaveNoOrphan() {
        race(3, race -> CALLS.forEach(first -> CALLS.forEach(second -> race.interrupt(first, second))));
    }

    @Test
    @Tag("deep")
    void fiveThreadsInRandomTurnsAreLinearizableAndLeaveNoOrphan() {
        SplittableRandom random = new SplittableRandom(1);
        race(3, race -> {
            for (int round = 0; round < 150; round++) {
                race.shuffle(
                        random,
                        random.ints(5, 0, CALLS.size()).mapToObj(CALLS::get).toList());
            }
        });
    }
}
