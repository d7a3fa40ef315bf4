package io.unheap.papers.list;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.SetAlgorithm;
import io.unheap.collections.LongSet;
import io.unheap.collections.Option;
import io.unheap.collections.Options;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Frozen;
import io.unheap.testing.Pair;
import io.unheap.testing.Rig;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The unordered sets on fixed schedules: announcing, helping, and what a stopped update leaves for others to see. */
class UnorderedHelpingTest {
    private static final Set<SetAlgorithm> ANNOUNCING = Set.of(
            SetAlgorithm.UNORDERED_WAIT_FREE_LIST, SetAlgorithm.UNORDERED_ADAPTIVE_LIST, SetAlgorithm.WAIT_FREE_HASH);

    static List<Pair> announcing() {
        return Pair.of("set").stream()
                .filter(pair -> ANNOUNCING.contains((SetAlgorithm) pair.algorithm()))
                .toList();
    }

    /** Returns a set of one list, in which every update is announced. */
    private static LongSet alwaysAnnouncing(Rig rig, Pair pair) {
        Options options = Options.of(Option.SIZE_HINT, 1L);
        return (LongSet) rig.create(
                pair.algorithm(),
                pair.algorithm() == SetAlgorithm.UNORDERED_ADAPTIVE_LIST
                        ? options.with(Option.FAST_PATH_FAILURES, 0)
                        : options);
    }

    private static LongSet adaptive(Rig rig, int failures, int delay) {
        return (LongSet) rig.create(
                SetAlgorithm.UNORDERED_ADAPTIVE_LIST,
                Options.of(Option.FAST_PATH_FAILURES, failures).with(Option.HELPING_DELAY, delay));
    }

    private static long counter(LongSet set, String name) {
        return Objects.requireNonNull(set.counters().get(name));
    }

    private static void runUntilAnnounced(Frozen thread, LongSet set) {
        while (counter(set, "pending") == 0) {
            assertTrue(thread.isInside(), "the update ended unannounced");
            thread.advance(1);
        }
    }

    private static List<Long> keysOf(LongSet set) {
        List<Long> keys = new ArrayList<>();
        set.forEach(keys::add);
        return keys;
    }

    @ParameterizedTest(allowZeroInvocations = true)
    @MethodSource("announcing")
    void announcedUpdatesAreCompletedByOthers(Pair pair) {
        try (Rig rig = new Rig(pair.scheme())) {
            LongSet set = alwaysAnnouncing(rig, pair);
            try (Frozen adder = new Frozen(0, () -> assertTrue(set.add(1)))) {
                runUntilAnnounced(adder, set);
                assertFalse(set.contains(1));
                assertTrue(set.add(2));
                assertTrue(set.contains(1));
                assertEquals(0, counter(set, "pending"));
            }
            try (Frozen remover = new Frozen(0, () -> assertTrue(set.remove(2)))) {
                runUntilAnnounced(remover, set);
                assertTrue(set.contains(2));
                assertFalse(set.remove(2));
                assertFalse(set.contains(2));
            }
            assertThat(keysOf(set)).containsExactly(1L);
        }
    }

    /** With line 99 as the paper's plain store, the helper would link the removed node again. */
    @ParameterizedTest
    @EnumSource(Scheme.class)
    void lateHelperDoesNotBringBackARemovedNode(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            boolean inside = true;
            for (int accesses = 0; inside; accesses++) {
                try (LongSet set = rig.engine.newSet(SetAlgorithm.UNORDERED_WAIT_FREE_LIST)) {
                    set.add(1);
                    Frozen owner = new Frozen(0, () -> assertTrue(set.add(2)));
                    runUntilAnnounced(owner, set);
                    try (Frozen helper = new Frozen(accesses, () -> assertTrue(set.add(3)))) {
                        inside = helper.isInside();
                        owner.close();
                        assertTrue(set.remove(1));
                        for (long key = 10; key < 14; key++) {
                            assertTrue(set.add(key) && set.remove(key));
                        }
                    }
                    assertThat(keysOf(set)).containsExactlyInAnyOrder(2L, 3L);
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void scanAgreesWithLookupWhereverAnUpdateStops(boolean adding) {
        try (Rig rig = new Rig(Scheme.HAZARD_POINTERS)) {
            boolean inside = true;
            for (int accesses = 0; inside; accesses++) {
                try (LongSet set = rig.engine.newSet(SetAlgorithm.UNORDERED_LOCK_FREE_LIST)) {
                    set.add(1);
                    try (Frozen update = new Frozen(accesses, adding ? () -> set.add(1) : () -> set.remove(1))) {
                        inside = update.isInside();
                        assertEquals(set.contains(1) ? List.of(1L) : List.of(), keysOf(set));
                        set.add(1);
                        assertEquals(List.of(1L), keysOf(set));
                        assertEquals(1, set.size());
                    }
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void removingTheOldestKeysFreesTheirNodes(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            LongSet set = rig.own(rig.engine.newSet(SetAlgorithm.UNORDERED_LOCK_FREE_LIST));
            set.add(0);
            long withOneNode = rig.engine.stats().liveBytes();
            for (long key = 1; key < 50; key++) {
                set.add(key);
            }
            for (long key = 0; key < 50; key++) {
                assertTrue(set.remove(key));
            }
            assertEquals(withOneNode, rig.engine.stats().liveBytes());
        }
    }

    /** Lets a rival update in after every access of {@code victim} until that has announced or ended. */
    private static void starve(Frozen victim, LongSet set, int rounds) {
        for (int round = 0; round < rounds && victim.isInside() && counter(set, "pending") == 0; round++) {
            set.remove(0);
            victim.advance(1);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 5})
    void starvedUpdateIsHelpedAfterTheHelpingDelay(int delay) {
        try (Rig rig = new Rig(Scheme.EPOCH)) {
            LongSet set = adaptive(rig, 2, delay);
            int longestWait = 0;
            for (long key = 1; key <= delay; key++) {
                long added = key;
                try (Frozen victim = new Frozen(0, () -> assertTrue(set.add(added)))) {
                    // The rival must stop at a different point of its count each time.
                    for (int skew = 0; skew < key; skew++) {
                        set.remove(0);
                    }
                    starve(victim, set, 1000);
                    assertEquals(1, counter(set, "pending"));
                    int wait = 0;
                    while (!set.contains(key)) {
                        assertThat(++wait).isLessThanOrEqualTo(delay);
                        set.remove(0);
                    }
                    longestWait = Math.max(longestWait, wait);
                }
            }
            assertEquals(delay, longestWait);
            assertEquals(delay, counter(set, "slowPaths"));
        }
    }

    @Test
    void fastPathAloneNeverAnnounces() {
        try (Rig rig = new Rig(Scheme.EPOCH)) {
            LongSet set = adaptive(rig, Integer.MAX_VALUE, Integer.MAX_VALUE);
            try (Frozen victim = new Frozen(0, () -> assertTrue(set.add(1)))) {
                starve(victim, set, 1000);
                assertFalse(set.contains(1));
            }
            assertTrue(set.contains(1));
            assertEquals(0, counter(set, "slowPaths"));
        }
    }
}
