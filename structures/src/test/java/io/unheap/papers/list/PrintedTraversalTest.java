package io.unheap.papers.list;

import static io.unheap.memory.Pointers.NULL;
import static io.unheap.papers.list.SortedChain.KEY;
import static io.unheap.papers.list.SortedChain.NEXT;
import static org.assertj.core.api.Assertions.assertThat;

import io.unheap.SetAlgorithm;
import io.unheap.memory.Pointers;
import io.unheap.memory.Words;
import io.unheap.memory.check.MemoryViolation;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Frozen;
import io.unheap.testing.Rig;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * A reader looks for the last key and is stopped at each of its word accesses in turn, while all the keys before it are
 * removed and reclaimed. The printed traversals publish a hazard pointer at every hop, and still read freed nodes.
 */
class PrintedTraversalTest {
    private static final long LAST = 4;

    @Test
    void printedLazyTraversalReadsAFreedNodeUnderHazardPointers() {
        assertThat(violations(SetAlgorithm.LAZY_LIST, Scheme.HAZARD_POINTERS, PrintedTraversalTest::printedLazy))
                .isNotEmpty()
                .allMatch(message -> message.startsWith("Use after free"));
    }

    @Test
    void printedHarrisTraversalReadsAFreedNodeUnderHazardPointers() {
        assertThat(violations(SetAlgorithm.HARRIS_LIST, Scheme.HAZARD_POINTERS, PrintedTraversalTest::printedHarris))
                .isNotEmpty()
                .allMatch(message -> message.startsWith("Use after free"));
    }

    @ParameterizedTest
    @EnumSource(names = {"EPOCH", "REFERENCE_COUNTING"})
    void printedTraversalsAreSafeWhereUnlinkedNodesAreCovered(Scheme scheme) {
        assertThat(violations(SetAlgorithm.LAZY_LIST, scheme, PrintedTraversalTest::printedLazy))
                .isEmpty();
        assertThat(violations(SetAlgorithm.HARRIS_LIST, scheme, PrintedTraversalTest::printedHarris))
                .isEmpty();
    }

    @ParameterizedTest
    @EnumSource(
            names = {
                "HARRIS_LIST",
                "LAZY_LIST",
                "VALUE_BASED_LIST",
                "MICHAEL_LIST_WAIT_FREE_READ",
                "READ_COPY_LIST",
                "SINGLE_WRITER_LIST"
            })
    void confirmingTraversalSurvivesTheSameSchedules(SetAlgorithm algorithm) {
        for (Scheme scheme : List.of(Scheme.HAZARD_POINTERS, Scheme.INTERVAL, Scheme.TAGGED_FREELIST)) {
            if (algorithm.schemes().contains(scheme)) {
                assertThat(violations(algorithm, scheme, list -> list.set().contains(LAST)))
                        .as(scheme.id())
                        .isEmpty();
                assertThat(algorithm.hasWaitFreeReads(scheme)).isFalse();
            }
        }
    }

    private static List<String> violations(SetAlgorithm algorithm, Scheme scheme, Predicate<ListUnderTest> findsLast) {
        List<String> violations = new ArrayList<>();
        try (Rig rig = new Rig(scheme)) {
            boolean inside = true;
            for (int accesses = 0; inside; accesses++) {
                ListUnderTest list = ListUnderTest.of(rig, algorithm, 1, 2, 3, LAST);
                try (Frozen reader = new Frozen(accesses, () -> {
                    try {
                        assertThat(findsLast.test(list)).isTrue();
                    } catch (MemoryViolation violation) {
                        violations.add(violation.getMessage());
                    }
                })) {
                    inside = reader.isInside();
                    for (long key = 1; key < LAST; key++) {
                        assertThat(list.set().remove(key)).isTrue();
                    }
                    rig.engine.reclaim();
                    if (scheme == Scheme.TAGGED_FREELIST) { // a stale read shows only once the node has been reused
                        ListUnderTest.of(rig, algorithm, 7, 8, 9);
                    }
                }
            }
        }
        return violations;
    }

    /** Figure 6 of Heller and others, with a hazard pointer of its own for every node. */
    private static boolean printedLazy(ListUnderTest list) {
        try (Guard guard = list.enter()) {
            int slot = 0;
            long curr = guard.node(guard.protect(slot, list.head()));
            while (curr != NULL && Words.get(curr + KEY) < LAST) {
                curr = guard.node(guard.protect(++slot, curr + NEXT));
            }
            return SortedChain.hasKey(curr, LAST) && !Pointers.isMarked(guard.peek(curr + NEXT));
        }
    }

    /** The first part of Harris's search, with a hazard pointer of its own for every node. */
    private static boolean printedHarris(ListUnderTest list) {
        try (Guard guard = list.enter()) {
            int slot = 0;
            long nextPointer = guard.protect(slot, list.head());
            long node;
            do {
                node = guard.node(nextPointer);
                if (node == NULL) {
                    break;
                }
                nextPointer = guard.protect(++slot, node + NEXT);
            } while (Pointers.isMarked(nextPointer) || Words.get(node + KEY) < LAST);
            return SortedChain.hasKey(node, LAST);
        }
    }
}
