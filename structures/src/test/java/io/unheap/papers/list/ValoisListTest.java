package io.unheap.papers.list;

import static io.unheap.testing.SetRace.Call.add;
import static io.unheap.testing.SetRace.Call.contains;
import static io.unheap.testing.SetRace.Call.remove;
import static io.unheap.testing.SetRace.Call.scan;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.unheap.SetAlgorithm;
import io.unheap.algorithm.SetCore;
import io.unheap.collections.LongSet;
import io.unheap.facade.Instance;
import io.unheap.facade.SetFacade;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.memory.Pointers;
import io.unheap.memory.check.Probes;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Scheme;
import io.unheap.reclaim.Shape;
import io.unheap.testing.Frozen;
import io.unheap.testing.Rig;
import io.unheap.testing.SetRace;
import io.unheap.testing.SetRace.Call;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Model-checks Valois's list, and his hash table with one bucket. */
class ValoisListTest {
    private static final List<Long> KEYS = List.of(10L, 20L, 30L);

    /** No garbage at the end is the paper's claim that finished deletions leave no extra auxiliary node. */
    private static void race(SetAlgorithm algorithm, List<Long> keys, Consumer<SetRace> schedules) {
        try (Rig rig = new Rig(Scheme.REFERENCE_COUNTING)) {
            schedules.accept(new SetRace(
                    () -> rig.engine.newSet(algorithm, 1),
                    keys,
                    () -> assertEquals(0, rig.engine.stats().retiredBytes(), "garbage")));
        }
    }

    /** The paper's Figure 2. */
    @Test
    void anInsertionBehindADeletedCellIsNotLost() {
        race(SetAlgorithm.VALOIS_LIST, KEYS, race -> {
            race.interrupt(remove(20), add(25));
            race.interrupt(add(25), remove(20));
        });
    }

    /** The paper's Figure 3. */
    @Test
    void neitherOfTwoAdjacentDeletionsIsUndone() {
        race(SetAlgorithm.VALOIS_LIST, KEYS, race -> {
            race.interrupt(remove(20), remove(30));
            race.interrupt(remove(30), remove(20), remove(10));
        });
    }

    @ParameterizedTest
    @EnumSource(names = {"VALOIS_LIST", "VALOIS_HASH"})
    void aScanFromADeletedCellRepeatsNoKey(SetAlgorithm algorithm) {
        race(algorithm, KEYS, race -> race.interrupt(scan(), remove(20), remove(10), add(10)));
    }

    @Test
    void twoInsertionsStartOneBucket() {
        race(SetAlgorithm.VALOIS_HASH, List.of(), race -> {
            race.interrupt(add(1), add(2));
            race.interrupt(add(1), add(1), remove(1));
        });
    }

    @ParameterizedTest
    @EnumSource(names = {"VALOIS_HASH", "VALOIS_TREE"})
    void anInsertionRefusedAtAnyOfItsThreeNodesKeepsNone(SetAlgorithm algorithm) {
        try (Rig rig = new Rig(Scheme.REFERENCE_COUNTING)) {
            LongSet set = rig.own(rig.engine.newSet(algorithm));
            long live = rig.engine.stats().liveBytes();
            for (int site = 0; site < 3; site++) {
                int[] allowed = {site};
                Probes.failAllocations(() -> allowed[0]-- <= 0);
                try {
                    assertThatThrownBy(() -> set.add(1)).isInstanceOf(MemoryBudgetException.class);
                } finally {
                    Probes.failAllocations(null);
                }
                assertThat(rig.engine.stats().liveBytes()).isEqualTo(live);
            }
        }
    }

    /** Why the list is refused under every scheme that frees what has been unlinked. */
    @Test
    void anAuxiliaryNodeThatWasCutOutCanBeLinkedAgain() {
        try (Rig rig = new Rig(Scheme.NONE)) {
            assertThat(IntStream.range(0, 20)).anyMatch(accesses -> reappearsAfter(rig, accesses));
        }
    }

    private static boolean reappearsAfter(Rig rig, int accesses) {
        LongSet set = rig.own(rig.engine.newSet(SetAlgorithm.VALOIS_LIST));
        KEYS.forEach(set::add);
        long afterFirstCell = linkedNodes(set).get(2);
        try (Frozen deletion = new Frozen(accesses, () -> set.remove(10))) {
            set.remove(20);
            if (linkedNodes(set).contains(afterFirstCell)) {
                return false;
            }
            deletion.advance(1);
            return linkedNodes(set).contains(afterFirstCell);
        }
    }

    private static List<Long> linkedNodes(LongSet set) {
        Instance<SetCore> instance = ((SetFacade) set).instance();
        List<Long> nodes = new ArrayList<>();
        try (Guard guard = instance.gate().enter()) {
            long link = ((ValoisList) instance.core()).head;
            for (long node; (node = guard.node(guard.peek(link))) != Pointers.NULL; link = node + Shape.link(0)) {
                nodes.add(node);
            }
        }
        return nodes;
    }

    @Test
    @Tag("deep")
    void fiveThreadsInRandomTurnsAreLinearizableAndLeaveNoChain() {
        List<Call> calls = List.of(remove(10), remove(20), remove(30), add(10), add(20), add(25), contains(30), scan());
        SplittableRandom random = new SplittableRandom(1);
        race(SetAlgorithm.VALOIS_LIST, KEYS, race -> {
            for (int round = 0; round < 400; round++) {
                race.shuffle(
                        random,
                        random.ints(5, 0, calls.size()).mapToObj(calls::get).toList());
            }
        });
    }
}
