package io.unheap.papers.list;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import io.unheap.Engine;
import io.unheap.collections.LongCursorList;
import io.unheap.collections.LongCursorList.Cursor;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.memory.check.Probes;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Frozen;
import io.unheap.testing.Rig;
import io.unheap.testing.Threads;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The public cursor list. Every rig ends with a leak audit, and most tests leave their cursors open for it. */
class CursorListTest {
    private static final List<Consumer<Cursor>> CALLS = List.of(
            Cursor::first,
            Cursor::next,
            Cursor::update,
            Cursor::isAtEnd,
            Cursor::value,
            Cursor::tryDelete,
            cursor -> cursor.tryInsert(0));

    private static LongCursorList listOf(Rig rig, long... values) {
        LongCursorList list = rig.own(rig.engine.newCursorList());
        try (Cursor cursor = list.cursor()) {
            for (long value : values) {
                assertTrue(cursor.tryInsert(value) && cursor.next());
            }
        }
        return list;
    }

    private static Cursor at(LongCursorList list, int index) {
        Cursor cursor = list.cursor();
        for (int i = 0; i < index; i++) {
            assertTrue(cursor.next());
        }
        return cursor;
    }

    private static List<Long> contents(LongCursorList list) {
        List<Long> values = new ArrayList<>();
        list.forEach(values::add);
        return values;
    }

    private static void assertRefusesEveryCall(Cursor cursor, String message) {
        for (Consumer<Cursor> call : CALLS) {
            assertThatIllegalStateException()
                    .isThrownBy(() -> call.accept(cursor))
                    .withMessageContaining(message);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"REFERENCE_COUNTING", "NONE"})
    void behavesAsAListAndAnIndex(Scheme scheme) {
        long[] values = {0, -1, 7, Long.MIN_VALUE, Long.MAX_VALUE};
        try (Rig rig = new Rig(scheme)) {
            LongCursorList list = listOf(rig);
            Cursor cursor = list.cursor();
            List<Long> model = new ArrayList<>();
            SplittableRandom random = new SplittableRandom(1);
            int index = 0;
            for (int step = 0; step < 2_000; step++) {
                int choice = random.nextInt(20);
                if (choice == 0) {
                    cursor.first();
                    index = 0;
                } else if (choice < 10) {
                    assertEquals(index < model.size(), cursor.next());
                    index = Math.min(index + 1, model.size());
                } else if (choice < 15 || index == model.size()) {
                    model.add(index, values[random.nextInt(values.length)]);
                    assertTrue(cursor.tryInsert(model.get(index)));
                } else {
                    assertTrue(cursor.tryDelete());
                    model.remove(index);
                }
                assertEquals(index == model.size(), cursor.isAtEnd());
                assertTrue(cursor.isAtEnd() || cursor.value() == model.get(index));
                assertEquals(model.isEmpty(), list.isEmpty());
            }
            assertThat(contents(list)).isNotEmpty().isEqualTo(model);
            assertEquals(model.size(), list.size());
            list.clear();
            assertThat(contents(list)).isEmpty();
        }
    }

    @Test
    void theEndHasNoItem() {
        try (Rig rig = new Rig(Scheme.REFERENCE_COUNTING)) {
            Cursor cursor = at(listOf(rig, 1), 1);
            assertThatThrownBy(cursor::value).isInstanceOf(NoSuchElementException.class);
            assertThatThrownBy(cursor::tryDelete).isInstanceOf(NoSuchElementException.class);
            assertThat(cursor.next()).isFalse();
        }
    }

    @Test
    void anInvalidCursorChangesNothingUntilItIsUpdated() {
        try (Rig rig = new Rig(Scheme.REFERENCE_COUNTING)) {
            LongCursorList list = listOf(rig, 1, 3);
            Cursor stale = at(list, 1);
            assertThat(at(list, 1).tryInsert(2)).isTrue();
            assertThat(stale.tryInsert(9)).isFalse();
            assertThat(stale.tryDelete()).isFalse();
            assertThat(stale.value()).isEqualTo(3);
            stale.update();
            assertThat(stale.value()).isEqualTo(2);
            assertThat(stale.tryDelete()).isTrue();
            assertThat(contents(list)).containsExactly(1L, 3L);
        }
    }

    @Test
    void aCursorOnADeletedItemReadsItAndMovesOn() {
        try (Rig rig = new Rig(Scheme.REFERENCE_COUNTING)) {
            LongCursorList list = listOf(rig, 1, 2, 3, 4);
            Cursor resting = at(list, 1);
            try (Cursor other = list.cursor()) {
                while (other.value() < 4) {
                    assertTrue(other.tryDelete());
                }
            }
            rig.engine.reclaim();
            assertThat(resting.value()).isEqualTo(2);
            assertThat(resting.tryDelete()).isFalse();
            assertThat(resting.next()).isTrue();
            assertThat(resting.value()).isEqualTo(4);
            assertThat(rig.engine.stats().retiredBytes()).isPositive();
            resting.close();
            assertThat(rig.engine.stats().retiredBytes()).isZero();
        }
    }

    @Test
    void aClosedCursorThrowsAndLeavesItsSuccessorAlone() {
        try (Rig rig = new Rig(Scheme.REFERENCE_COUNTING)) {
            LongCursorList list = listOf(rig, 1, 2);
            Cursor closed = list.cursor();
            closed.close();
            long live = rig.engine.stats().liveBytes();
            Cursor successor = at(list, 1);
            closed.close();
            assertRefusesEveryCall(closed, "cursor is closed");
            assertThat(successor.value()).isEqualTo(2);
            assertThat(rig.engine.stats().liveBytes()).isEqualTo(live);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"REFERENCE_COUNTING", "NONE"})
    void closingTheListFreesWhatOpenCursorsHold(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            LongCursorList list = listOf(rig, 1, 2, 3);
            List<Cursor> cursors = List.of(at(list, 0), at(list, 1), at(list, 2), at(list, 3));
            assertThat(at(list, 1).tryDelete()).isTrue();
            list.close();
            Rig.assertNoLeak(rig.engine);
            cursors.forEach(cursor -> assertRefusesEveryCall(cursor, "structure is closed"));
            assertThatIllegalStateException().isThrownBy(list::cursor);
            cursors.forEach(Cursor::close);
        }
    }

    @Test
    void aCursorThrowsOnceItsEngineIsClosed() {
        Engine engine = Rig.settings(Scheme.REFERENCE_COUNTING).build();
        Cursor cursor = engine.newCursorList().cursor();
        assertThat(cursor.tryInsert(1)).isTrue();
        engine.close();
        assertRefusesEveryCall(cursor, "engine is closed");
        cursor.close();
    }

    @Test
    void aCallSurvivesTheClosingOfItsCursorOrListAtAnyAccess() {
        try (Rig rig = new Rig(Scheme.REFERENCE_COUNTING)) {
            boolean inside = true;
            for (int access = 0; inside; access++) {
                LongCursorList list = listOf(rig, 1, 2, 3);
                Cursor cursor = at(list, 1);
                try (Frozen call = new Frozen(access, () -> assertTrue(cursor.tryDelete()))) {
                    inside = call.isInside();
                    cursor.close();
                }
                assertThat(contents(list)).containsExactly(1L, 3L);
                assertThat(rig.engine.stats().retiredBytes()).isZero();
                Cursor other = at(list, 1);
                try (Frozen call = new Frozen(access, () -> assertTrue(other.tryDelete()))) {
                    inside |= call.isInside();
                    list.close();
                }
                assertThat(rig.engine.stats().liveBytes()).isZero();
            }
        }
    }

    @Test
    void aCallThatOverlapsAnotherIsRefused() {
        try (Rig rig = new Rig(Scheme.REFERENCE_COUNTING)) {
            Cursor cursor = listOf(rig, 1, 2).cursor();
            try (Frozen call = new Frozen(5, cursor::next)) {
                assertThat(call.isInside()).isTrue();
                assertRefusesEveryCall(cursor, "in use");
            }
            assertThat(cursor.value()).isEqualTo(2);
        }
    }

    @Test
    void aFullListRefusesInsertionsAndStillDeletes() {
        try (Rig rig = new Rig(Rig.settings(Scheme.REFERENCE_COUNTING).maxBytes(256 << 10))) {
            LongCursorList list = listOf(rig);
            Cursor cursor = list.cursor();
            long[] inserted = {0};
            assertThatThrownBy(() -> {
                        while (cursor.tryInsert(inserted[0])) {
                            inserted[0]++;
                        }
                    })
                    .isInstanceOf(MemoryBudgetException.class);
            assertThat(list.size()).isPositive().isEqualTo(inserted[0]);
            assertThat(cursor.value()).isEqualTo(inserted[0] - 1);
            for (long left = inserted[0]; left > 0; left--) {
                assertTrue(cursor.tryDelete());
            }
            assertThat(cursor.tryInsert(1)).isTrue();
        }
    }

    @Test
    void aFailedAllocationLeaksNothing() {
        try (Rig rig = new Rig(Scheme.REFERENCE_COUNTING)) {
            for (int site = 0; site < 5; site++) { // the head, its auxiliary node, the cursor, a cell and its own
                int[] allowed = {site};
                Probes.failAllocations(() -> allowed[0]-- <= 0);
                try {
                    assertThatThrownBy(() -> {
                                try (LongCursorList list = rig.engine.newCursorList()) {
                                    list.cursor().tryInsert(1);
                                }
                            })
                            .isInstanceOf(MemoryBudgetException.class);
                } finally {
                    Probes.failAllocations(null);
                }
                Rig.assertNoLeak(rig.engine);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(
            names = {"REFERENCE_COUNTING", "NONE"},
            mode = EnumSource.Mode.EXCLUDE)
    void anUnsafeSchemeIsRefusedWithTheSafeOnes(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            assertThatIllegalArgumentException()
                    .isThrownBy(rig.engine::newCursorList)
                    .withMessageContainingAll("auxiliary node", "REFERENCE_COUNTING");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"REFERENCE_COUNTING", "NONE"})
    void contendingCursorsKeepAListSortedAndLoseNothing(Scheme scheme) {
        int values = 8;
        try (Rig rig = new Rig(scheme)) {
            LongCursorList list = listOf(rig);
            AtomicLongArray balance = new AtomicLongArray(values);
            Threads.runAll(4, thread -> {
                SplittableRandom random = new SplittableRandom(thread);
                for (int i = 0; i < 2_000; i++) {
                    int value = random.nextInt(values);
                    try (Cursor cursor = list.cursor()) {
                        balance.addAndGet(value, toggle(cursor, value));
                    }
                }
            });
            List<Long> left = contents(list);
            assertThat(left).isSorted().doesNotHaveDuplicates();
            for (int value = 0; value < values; value++) {
                assertEquals(left.contains((long) value) ? 1 : 0, balance.get(value));
            }
        }
    }

    /** Deletes a value from a sorted list, or inserts it if it is absent, and returns the change in size. */
    private static int toggle(Cursor cursor, long value) {
        for (; ; cursor.update()) {
            while (!cursor.isAtEnd() && cursor.value() < value) {
                cursor.next();
            }
            boolean present = !cursor.isAtEnd() && cursor.value() == value;
            if (present ? cursor.tryDelete() : cursor.tryInsert(value)) {
                return present ? -1 : 1;
            }
        }
    }

    @Test
    @Tag("unchecked")
    void anOpenCursorAllocatesNothingOnTheHeap() {
        try (Rig rig = new Rig(Scheme.REFERENCE_COUNTING)) {
            Cursor cursor = listOf(rig, 1, 3).cursor();
            ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
            int rounds = 20_000;
            long bytes = 0;
            for (int pass = 0; pass < 2; pass++) { // the first links the call sites
                long before = threads.getCurrentThreadAllocatedBytes();
                for (int i = 0; i < rounds; i++) {
                    cursor.first();
                    toggle(cursor, 2);
                }
                bytes = threads.getCurrentThreadAllocatedBytes() - before;
            }
            assertThat(bytes).isLessThan(rounds);
        }
    }
}
