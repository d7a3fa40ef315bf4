package io.unheap.papers.llsc;

import static io.unheap.testing.Interruptions.atEveryAccess;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.memory.LlscVariable;
import io.unheap.memory.LlscVariable.Link;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.memory.check.Probes;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Frozen;
import io.unheap.testing.Rig;
import io.unheap.testing.Threads;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class LlscVariableTest {
    private static final int WORDS = 5;
    private static final long NODE_BYTES = 64;

    private final Rig rig = new Rig(Scheme.EPOCH);
    private final LlscVariable variable = rig.engine.newLlscVariable(WORDS);
    private final long idleBytes = rig.engine.stats().liveBytes();
    private final long[] value = new long[WORDS];

    @AfterEach
    void audit() {
        Probes.failAllocations(null);
        variable.close();
        rig.close();
    }

    private long extraNodes() {
        return (rig.engine.stats().liveBytes() + rig.engine.stats().retiredBytes() - idleBytes) / NODE_BYTES;
    }

    private void increment(int times) {
        long[] words = new long[WORDS];
        try (Link link = variable.newLink()) {
            for (int done = 0; done < times; ) {
                link.loadLinked(words);
                long seen = words[0];
                for (int i = 0; i < WORDS; i++) {
                    assertEquals(seen, words[i]++, "a torn value");
                }
                done += link.storeConditional(words) ? 1 : 0;
            }
        }
    }

    @Test
    void concurrentUpdatesAreAtomicAndLeaveNothingBehind() {
        Threads.runAll(4, thread -> increment(2_000));
        variable.read(value);
        assertThat(value).containsOnly(8_000);
        assertEquals(0, extraNodes());
    }

    @Test
    void aStoreFailsAfterAnotherEvenOfTheSameValue() {
        Link first = variable.newLink();
        Link second = variable.newLink();
        first.loadLinked(value);
        variable.read(value);
        for (int i = 0; i < 2; i++) {
            assertEquals(i == 0, first.validate());
            second.loadLinked(value);
            assertTrue(second.storeConditional(value));
        }
        assertFalse(first.storeConditional(new long[] {1, 2, 3, 4, 5}));
        variable.read(value);
        assertThat(value).containsOnly(0);
    }

    @Test
    void spaceFollowsTheOutstandingLoadsAndNotTheStores() {
        List<Link> outstanding = new ArrayList<>();
        for (int loads = 1; loads <= 20; loads++) {
            outstanding.add(variable.newLink());
            outstanding.getLast().loadLinked(value);
            increment(50);
            assertEquals(2L * loads, extraNodes());
        }
        outstanding.forEach(Link::unlink);
        assertEquals(0, extraNodes());
    }

    /** Among these stops, releases come before their transfer, and so the exit count is negative. */
    @Test
    void aThreadStoppedAnywhereKeepsAtMostThreeNodes() {
        long[] increments = new long[1];
        atEveryAccess(accesses -> {
            boolean inside;
            Link bystander = variable.newLink();
            bystander.loadLinked(value);
            try (Frozen stopped = new Frozen(accesses, () -> increment(1))) {
                inside = stopped.isInside();
                bystander.close();
                increment(10);
                assertThat(extraNodes()).isLessThanOrEqualTo(3);
            }
            assertEquals(0, extraNodes());
            variable.read(value);
            increments[0] += 11;
            assertThat(value).containsOnly(increments[0]);
            return inside;
        });
    }

    @Test
    void aStoreWithNoRoomLeavesTheLoadOutstanding() {
        Link link = variable.newLink();
        link.loadLinked(value);
        Probes.failAllocations(() -> true);
        assertThatThrownBy(() -> link.storeConditional(value)).isInstanceOf(MemoryBudgetException.class);
        Probes.failAllocations(null);
        assertTrue(link.storeConditional(value));
    }

    @Test
    void aCreationThatRunsOutOfRoomLeaksNothing() {
        for (int allowed = 0; allowed < 3; allowed++) {
            int[] left = {allowed};
            Probes.failAllocations(() -> left[0]-- <= 0);
            assertThatThrownBy(() -> rig.engine.newLlscVariable(1)).isInstanceOf(MemoryBudgetException.class);
            assertEquals(idleBytes, rig.engine.stats().liveBytes());
        }
    }

    @Test
    void closingFreesWhatForgottenLinksHold() {
        Link forgotten = variable.newLink();
        forgotten.loadLinked(value);
        increment(5);
        variable.close();
        Rig.assertNoLeak(rig.engine);
        assertThatThrownBy(() -> forgotten.storeConditional(value)).hasMessageContaining("closed");
        assertThatThrownBy(variable::newLink).hasMessageContaining("closed");
        forgotten.close();
    }

    @Test
    void misuseThrows() {
        Link link = variable.newLink();
        assertThatThrownBy(() -> rig.engine.newLlscVariable(0)).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> link.loadLinked(new long[1])).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> link.storeConditional(value)).hasMessageContaining("must follow");
        try (Frozen other = new Frozen(1, () -> link.loadLinked(value))) {
            assertTrue(other.isInside());
            assertThatThrownBy(link::unlink).hasMessageContaining("Another thread");
        }
        link.close();
        link.close();
        assertThatThrownBy(link::validate).hasMessageContaining("closed");
    }
}
