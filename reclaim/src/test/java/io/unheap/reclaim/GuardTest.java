package io.unheap.reclaim;

import static io.unheap.memory.Pointers.NULL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.memory.Pointers;
import io.unheap.memory.Words;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The schemes, on one link that is pointed at ever-new nodes. A nested guard stands in for another thread. */
class GuardTest {
    private static final Shape NODE = Shape.pinnable(1, 32);
    private static final long VALUE = 16;

    private static final class Cell implements AutoCloseable {
        final Domain domain;
        final Gate gate;
        final long link;

        Cell(Domain.Builder settings) {
            domain = settings.maxBytes(64 << 20).retireBatch(4).build();
            gate = domain.newGate(2);
            try (Guard guard = gate.enter()) {
                link = guard.allocateBlock(8);
            }
            replace(0);
        }

        Cell(Scheme scheme) {
            this(Domain.builder().scheme(scheme));
        }

        void replace(long value) {
            try (Guard guard = gate.enter()) {
                long node = guard.allocate(1, NODE);
                Words.set(node + VALUE, value);
                long old = guard.protect(0, link);
                assertTrue(guard.swing(link, old, node));
                if (guard.node(old) != NULL) {
                    guard.retire(guard.node(old));
                }
            }
        }

        void churn(int times) {
            for (int i = 1; i <= times; i++) {
                replace(i);
            }
        }

        long garbageNodes() {
            return domain.stats().retiredBytes() / NODE.bytes();
        }

        @Override
        public void close() {
            domain.close();
        }
    }

    static List<Arguments> freeingSchemes() {
        List<Arguments> all = new ArrayList<>();
        for (Scheme scheme : Scheme.values()) {
            if (scheme != Scheme.NONE) {
                all.add(Arguments.of(scheme, FenceMode.ASYMMETRIC, false));
                all.add(Arguments.of(scheme, FenceMode.FULL, false));
                all.add(Arguments.of(scheme, FenceMode.ASYMMETRIC, true));
            }
        }
        return all;
    }

    @ParameterizedTest
    @MethodSource("freeingSchemes")
    void aHeldNodeOutlivesItsRetirementAndIsThenFreed(Scheme scheme, FenceMode fences, boolean portable) {
        try (Cell cell =
                new Cell(Domain.builder().scheme(scheme).fenceMode(fences).portable(portable))) {
            if (portable) {
                assertEquals(FenceMode.FULL, cell.domain.fenceMode());
            }
            try (Guard reader = cell.gate.enter()) {
                long node = reader.node(reader.pin(0, cell.link));
                cell.churn(1_000);
                assertEquals(0, Words.get(node + VALUE));
                boolean holdsAll = scheme == Scheme.EPOCH || scheme == Scheme.QSBR;
                assertThat(cell.garbageNodes()).isBetween(holdsAll ? 1_000L : 1L, holdsAll ? 1_000L : 16L);
                assertEquals(holdsAll, cell.domain.stats().stalledThread().isPresent());
            }
            cell.churn(2_000);
            assertThat(cell.garbageNodes()).as("without any call to reclaim").isLessThan(32);
            cell.domain.reclaim();
            assertEquals(0, cell.garbageNodes());
        }
    }

    @Test
    void noneKeepsEverything() {
        try (Cell cell = new Cell(Scheme.NONE)) {
            cell.churn(100);
            cell.domain.reclaim();
            assertEquals(100, cell.garbageNodes());
        }
    }

    @Test
    void aScopeHoldsTheEpochBetweenItsOperations() throws InterruptedException {
        try (Cell cell = new Cell(Domain.builder().scheme(Scheme.EPOCH).fenceMode(FenceMode.FULL))) {
            Scope scope = cell.domain.scope();
            churnElsewhere(cell);
            assertEquals(100, cell.garbageNodes());
            scope.close();
            churnElsewhere(cell);
            churnElsewhere(cell);
            assertThat(cell.garbageNodes()).isLessThan(32);
        }
    }

    @Test
    void underQsbrAnIdleThreadHoldsGarbageBackUntilItGoesOffline() throws InterruptedException {
        try (Cell cell = new Cell(Domain.builder().scheme(Scheme.QSBR).fenceMode(FenceMode.FULL))) {
            cell.domain.online();
            churnElsewhere(cell);
            assertEquals(100, cell.garbageNodes());
            assertThat(cell.domain.stats().stalledThread())
                    .get()
                    .asString()
                    .contains(Thread.currentThread().getName());
            cell.domain.offline();
            churnElsewhere(cell);
            churnElsewhere(cell);
            assertThat(cell.garbageNodes()).isLessThan(32);
        }
    }

    @Test
    void underQsbrAThreadIsQuiescentOnceInItsPeriod() throws InterruptedException {
        try (Cell cell = new Cell(
                Domain.builder().scheme(Scheme.QSBR).fenceMode(FenceMode.FULL).quiescentPeriod(10))) {
            cell.domain.online();
            churnElsewhere(cell);
            for (int operation = 1; operation <= 10; operation++) {
                assertTrue(cell.domain.stats().stalledThread().isPresent());
                cell.gate.enter().close();
            }
            assertFalse(cell.domain.stats().stalledThread().isPresent());
        }
    }

    private static void churnElsewhere(Cell cell) throws InterruptedException {
        Thread.ofPlatform().start(() -> cell.churn(100)).join();
    }

    @Test
    void countingReleasesALongChainWithoutRecursion() {
        try (Cell cell = new Cell(Scheme.REFERENCE_COUNTING)) {
            try (Guard guard = cell.gate.enter()) {
                for (int i = 0; i < 300_000; i++) {
                    long node = guard.allocate(0, NODE);
                    guard.store(node + Shape.link(0), guard.node(guard.peek(cell.link)));
                    guard.store(cell.link, node);
                }
                guard.store(cell.link, NULL);
            }
            assertEquals(16, cell.domain.stats().liveBytes());
        }
    }

    @Test
    void aStaleSwingFailsAcrossTheTagsWraparound() {
        try (Cell cell = new Cell(Scheme.TAGGED_FREELIST);
                Guard guard = cell.gate.enter()) {
            long stale = Pointers.withTag(guard.peek(cell.link), -2);
            Words.set(cell.link, stale);
            for (long tag : new long[] {(1L << 30) - 1, 0, 1}) {
                assertTrue(guard.swing(cell.link, guard.peek(cell.link), guard.node(stale)));
                assertEquals(tag, Pointers.tag(guard.peek(cell.link)));
                assertTrue(Pointers.sameNode(stale, guard.peek(cell.link)));
                assertFalse(guard.confirm(cell.link, stale) || guard.swing(cell.link, stale, NULL));
            }
        }
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void aGuardRefusesAnotherEnginesLinksAndUseAfterItsEnd(Scheme scheme) {
        try (Cell ours = new Cell(scheme);
                Cell theirs = new Cell(scheme)) {
            Guard guard = ours.gate.enter();
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> guard.protect(0, theirs.link))
                    .withMessageContaining("not in the engine");
            assertThatIllegalArgumentException().isThrownBy(() -> guard.swing(theirs.link, 0, NULL));
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> guard.protect(2, ours.link))
                    .withMessageContaining("slot");
            guard.close();
            assertThatIllegalStateException().isThrownBy(() -> guard.protect(0, ours.link));
            assertThatIllegalStateException().isThrownBy(() -> guard.allocate(0, NODE));
        }
    }

    @ParameterizedTest
    @EnumSource(value = Scheme.class, mode = EnumSource.Mode.EXCLUDE, names = "NONE")
    void retiringTwiceIsCaught(Scheme scheme) {
        try (Cell cell = new Cell(scheme);
                Guard guard = cell.gate.enter()) {
            long node = guard.allocate(0, NODE);
            guard.retire(node);
            assertThatThrownBy(() -> guard.retire(node)).hasMessageContaining("twice");
        }
    }
}
