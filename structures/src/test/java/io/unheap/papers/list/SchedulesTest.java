package io.unheap.papers.list;

import static io.unheap.SetAlgorithm.LAZY_LIST;
import static io.unheap.SetAlgorithm.MICHAEL_LIST;
import static io.unheap.SetAlgorithm.VALUE_BASED_LIST;
import static io.unheap.papers.list.ListUnderTest.PATIENCE;
import static io.unheap.papers.list.ListUnderTest.advanceUntil;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.SetAlgorithm;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Frozen;
import io.unheap.testing.Rig;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * The correct schedules of the value-based list's paper, which that list accepts and the others reject. A restart shows
 * as word accesses beyond those of an undisturbed run. Each list starts with some lower keys, so that a second walk from
 * the head outweighs any step that the disturbance saves.
 */
class SchedulesTest {
    private static final int LOWER_KEYS = 8;

    private final Rig rig = new Rig(Scheme.NONE);

    @AfterEach
    void audit() {
        rig.close();
    }

    @Test
    void valueBasedListRefusesADuplicateWhileItsNodeIsLocked() {
        assertFalse(duplicateBlocks(VALUE_BASED_LIST));
    }

    @Test
    void lazyListBlocksADuplicateWhileItsNodeIsLocked() {
        assertTrue(duplicateBlocks(LAZY_LIST));
    }

    /** Figure 2: insert(1) finds its key while insert(2) is under way behind it. */
    private boolean duplicateBlocks(SetAlgorithm algorithm) {
        ListUnderTest list = upTo(algorithm, 1);
        try (Frozen insertTwo = new Frozen(0, () -> assertTrue(list.set().add(2)))) {
            advanceUntil(insertTwo, () -> list.isLocked(1));
            try (Frozen insertOne =
                    new Frozen(PATIENCE, () -> assertFalse(list.set().add(1)))) {
                boolean blocked = insertOne.isInside();
                advanceUntil(insertTwo, () -> !insertTwo.isInside());
                return blocked;
            }
        }
    }

    @Test
    void valueBasedListLetsTwoInsertionsPassADeletedNode() {
        assertThat(extraAccessesPastADeletedNode(VALUE_BASED_LIST)).containsOnly(0);
    }

    @Test
    void michaelListRestartsTheInsertionThatLosesTheUnlinking() {
        assertThat(LongStream.of(extraAccessesPastADeletedNode(MICHAEL_LIST))).anyMatch(extra -> extra > LOWER_KEYS);
    }

    /** Figure 3, from the point where 2 is marked: insert(3) runs whole at each step of insert(4) in turn. */
    private long[] extraAccessesPastADeletedNode(SetAlgorithm algorithm) {
        long undisturbed = insertPastADeletedNode(algorithm, PATIENCE);
        return LongStream.range(0, undisturbed)
                .map(stop -> insertPastADeletedNode(algorithm, stop) - undisturbed)
                .toArray();
    }

    private long insertPastADeletedNode(SetAlgorithm algorithm, long stop) {
        ListUnderTest list = upTo(algorithm, 4);
        try (Frozen removeTwo = new Frozen(0, () -> assertTrue(list.set().remove(2)))) {
            advanceUntil(removeTwo, () -> list.isMarked(2));
            return accesses(
                    () -> assertFalse(list.set().add(4)),
                    stop,
                    () -> assertFalse(list.set().add(3)));
        }
    }

    @Test
    void valueBasedListRemovesAKeyThatWasReinsertedUnderIt() {
        assertThat(extraAccessesAfterReinsertion(VALUE_BASED_LIST)).isZero();
    }

    @Test
    void lazyListRestartsARemovalWhoseKeyWasReinserted() {
        assertThat(extraAccessesAfterReinsertion(LAZY_LIST)).isGreaterThan(LOWER_KEYS);
    }

    @Test
    void michaelListRestartsARemovalWhoseKeyWasReinserted() {
        assertThat(extraAccessesAfterReinsertion(MICHAEL_LIST)).isGreaterThan(LOWER_KEYS);
    }

    /** Section III-A: remove(2) has read its nodes and is about to write when 2 is removed and inserted again. */
    private long extraAccessesAfterReinsertion(SetAlgorithm algorithm) {
        ListUnderTest rehearsal = upTo(algorithm, 3);
        long firstWrite = -1;
        try (Frozen remover = new Frozen(0, () -> rehearsal.set().remove(2))) {
            for (; !rehearsal.isLocked(1) && !rehearsal.isMarked(2); firstWrite++) {
                remover.advance(1);
            }
        }
        return removeTwo(algorithm, firstWrite) - removeTwo(algorithm, PATIENCE);
    }

    private long removeTwo(SetAlgorithm algorithm, long stop) {
        ListUnderTest list = upTo(algorithm, 3);
        long accesses = accesses(
                () -> assertTrue(list.set().remove(2)),
                stop,
                () -> assertTrue(list.set().remove(2) && list.set().add(2)));
        assertThat(list.linkedKeys()).endsWith(1L, 3L);
        return accesses;
    }

    /** Counts an operation's word accesses, running {@code disturbance} after {@code stop} of them if it gets that far. */
    private static long accesses(Runnable operation, long stop, Runnable disturbance) {
        long count = 0;
        try (Frozen thread = new Frozen(0, operation)) {
            for (; thread.isInside(); count++) {
                assertThat(count).as("accesses, unless it is blocked").isLessThan(PATIENCE);
                if (count == stop) {
                    disturbance.run();
                }
                thread.advance(1);
            }
        }
        return count;
    }

    private ListUnderTest upTo(SetAlgorithm algorithm, long lastKey) {
        return ListUnderTest.of(
                rig, algorithm, LongStream.rangeClosed(1 - LOWER_KEYS, lastKey).toArray());
    }
}
