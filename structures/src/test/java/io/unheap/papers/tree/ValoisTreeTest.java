package io.unheap.papers.tree;

import static io.unheap.testing.SetRace.Call.add;
import static io.unheap.testing.SetRace.Call.contains;
import static io.unheap.testing.SetRace.Call.remove;
import static io.unheap.testing.SetRace.Call.scan;
import static org.assertj.core.api.Assertions.assertThat;

import io.unheap.SetAlgorithm;
import io.unheap.collections.LongSet;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Rig;
import io.unheap.testing.SetRace;
import io.unheap.testing.SetRace.Call;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Model-checks the completed tree. Most schedules run with no reclamation, where every access is the algorithm's own.
 *
 * <pre>
 *          40
 *     20         70
 *   10  30    50    80
 *               60
 * </pre>
 */
class ValoisTreeTest {
    private static final List<Long> KEYS = List.of(40L, 20L, 70L, 10L, 30L, 50L, 80L, 60L);
    private static final List<Call> UPDATES = List.of(
            remove(40), remove(20), remove(70), remove(30), remove(50), remove(60), add(35), add(40), add(45), add(55));
    private static final List<Call> READS = List.of(contains(30), contains(40), contains(60), scan());

    private static void race(Scheme scheme, Consumer<SetRace> schedules) {
        try (Rig rig = new Rig(scheme)) {
            schedules.accept(new SetRace(() -> rig.engine.newSet(SetAlgorithm.VALOIS_TREE), KEYS, () -> {}));
        }
    }

    @Test
    void deletingACellWithTwoChildrenIsLinearizableAgainstAnyOtherCall() {
        race(Scheme.NONE, race -> {
            for (List<Call> calls : List.of(UPDATES, READS)) {
                for (Call other : calls) {
                    race.interrupt(remove(40), other);
                    race.interrupt(other, remove(40));
                }
            }
        });
    }

    @Test
    void twoDeletionsOfOneCellShuntItsSubtreeOnce() {
        race(Scheme.REFERENCE_COUNTING, race -> race.interrupt(remove(40), remove(40), contains(5)));
    }

    @Test
    void aKeyComesAndGoesAgainWhileItsDeletionIsStalled() {
        race(Scheme.REFERENCE_COUNTING, race -> race.interrupt(remove(40), add(40), remove(40), add(40), scan()));
    }

    @Test
    void nobodyWaitsForAStalledDeletionOfACellWithAnEmptySide() {
        race(Scheme.NONE, race -> {
            race.interrupt(remove(50), contains(45), add(45), remove(60));
            race.interrupt(remove(60), add(55), add(65), scan());
        });
    }

    @Test
    void aDeletionFindsTheNewSuccessor() {
        race(Scheme.REFERENCE_COUNTING, race -> {
            race.interrupt(remove(40), add(45), add(42));
            race.interrupt(remove(40), remove(50), remove(60), remove(70), remove(80));
        });
    }

    @Test
    void aCellAndItsSuccessorAreDeletedTogether() {
        race(Scheme.NONE, race -> race.nest(remove(40), remove(50), add(45)));
    }

    @Test
    void aSearchFindsAKeyWhoseSubtreeMovesTwice() {
        race(Scheme.REFERENCE_COUNTING, race -> {
            race.interrupt(contains(30), remove(40), remove(50), remove(20));
            race.interrupt(add(35), remove(40), add(35), remove(50));
        });
    }

    @Test
    void deletionsWithoutContentionLeaveNoGarbage() {
        try (Rig rig = new Rig(Scheme.REFERENCE_COUNTING)) {
            LongSet set = rig.own(rig.engine.newSet(SetAlgorithm.VALOIS_TREE));
            long empty = rig.engine.stats().liveBytes();
            KEYS.forEach(set::add);
            for (long key : KEYS) {
                assertThat(set.remove(key)).isTrue();
                assertThat(rig.engine.stats().retiredBytes()).isZero();
            }
            assertThat(rig.engine.stats().liveBytes()).isEqualTo(empty);
        }
    }

    @Test
    @Tag("deep")
    void aDeletionWithTwoChildrenIsLinearizableWhenAnotherCrossesIt() {
        race(Scheme.NONE, race -> {
            for (long key : new long[] {20, 50, 70}) {
                race.cross(remove(40), remove(key));
                race.cross(remove(key), remove(40));
            }
        });
    }

    @Test
    @Tag("deep")
    void everyTwoUpdatesAreLinearizableInsideADeletionWithTwoChildren() {
        race(Scheme.NONE, race -> {
            for (Call middle : UPDATES) {
                UPDATES.forEach(inner -> race.nest(remove(40), middle, inner));
            }
        });
    }

    @Test
    @Tag("deep")
    void fiveThreadsInRandomTurnsAreLinearizable() {
        SplittableRandom random = new SplittableRandom(1);
        for (Scheme scheme : SetAlgorithm.VALOIS_TREE.schemes()) {
            race(scheme, race -> {
                for (int round = 0; round < 300; round++) {
                    List<Call> calls = random.ints(5, 0, UPDATES.size() + READS.size())
                            .mapToObj(i -> i < UPDATES.size() ? UPDATES.get(i) : READS.get(i - UPDATES.size()))
                            .toList();
                    race.shuffle(random, calls);
                }
            });
        }
    }
}
