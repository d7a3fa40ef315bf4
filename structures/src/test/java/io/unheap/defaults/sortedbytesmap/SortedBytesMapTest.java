package io.unheap.defaults.sortedbytesmap;

import static io.unheap.collections.BytesMap.MAX_KEY_BYTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.collections.BytesCursor;
import io.unheap.collections.BytesView;
import io.unheap.collections.SortedBytesMap;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Rig;
import io.unheap.testing.Threads;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What the model does not reach: the longest keys, callbacks that write, bad arguments, and real threads. */
class SortedBytesMapTest {
    private static final byte[] VALUE = {7};
    static final BiConsumer<BytesView, BytesView> IGNORE = (key, value) -> {};

    private final Rig rig = new Rig(Scheme.HAZARD_POINTERS);
    private final SortedBytesMap map = rig.own(rig.engine.newSortedBytesMap());

    @AfterEach
    void auditMemory() {
        rig.close();
    }

    /** Returns a key that ends with a number, and so sorts by it. */
    static byte[] key(int length, int number) {
        return ByteBuffer.allocate(length)
                .putInt(length - Integer.BYTES, number)
                .array();
    }

    static int numberOf(BytesView key) {
        return Integer.reverseBytes(key.getInt(key.length() - Integer.BYTES));
    }

    private static void fill(SortedBytesMap map, int keyBytes, int count) {
        IntStream.range(0, count).forEach(number -> map.put(key(keyBytes, number), VALUE));
    }

    @Test
    void longestKeysThatDifferOnlyAtTheEndSplitAndMerge() {
        fill(map, MAX_KEY_BYTES, 31);
        List<Integer> seen = new ArrayList<>();
        byte[] overlong = Arrays.copyOf(key(MAX_KEY_BYTES, 23), 2 * MAX_KEY_BYTES);
        map.scan(overlong, key(MAX_KEY_BYTES, 26), 9, (key, value) -> seen.add(numberOf(key)));
        assertThat(seen).containsExactly(24, 25, 26);
        assertTrue(map.floor(overlong, (key, value) -> assertEquals(23, numberOf(key))));
        assertEquals(31, map.removeRange(null, null, 99));
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void scanSurvivesACallbackThatRemovesAndAddsAroundIt(Scheme scheme) {
        try (Rig other = new Rig(scheme)) {
            for (int keyBytes : new int[] {4, 300}) {
                SortedBytesMap busy = other.own(other.engine.newSortedBytesMap());
                int count = keyBytes == 4 ? 700 : 70;
                fill(busy, keyBytes, count);
                List<Integer> seen = new ArrayList<>();
                busy.forEach((key, value) -> {
                    assertTrue(busy.remove(key.toByteArray()));
                    busy.put(new byte[seen.size() % 4], VALUE); // behind the scan
                    seen.add(numberOf(key));
                });
                assertEquals(IntStream.range(0, count).boxed().toList(), seen);
            }
        }
    }

    @Test
    void longScanUnderEpochsLetsGarbageBeFreed() {
        try (Rig other = new Rig(Scheme.EPOCH)) {
            SortedBytesMap scanned = other.own(other.engine.newSortedBytesMap());
            fill(scanned, 4, 4_000);
            byte[] large = new byte[1_000];
            scanned.forEach((key, value) -> {
                scanned.put(key(4, 0), large);
                assertThat(other.engine.stats().retiredBytes()).isLessThan(2_000L * large.length);
            });
        }
    }

    @Test
    void cursorSharesNoArrayWithItsCallerAndHoldsNoNativeMemory() {
        fill(map, 4, 500);
        byte[] low = key(4, 10);
        byte[] high = key(4, 400);
        BytesCursor cursor = map.cursor(low, false, high, false);
        Arrays.fill(low, (byte) -1);
        Arrays.fill(high, (byte) 0);
        assertThatIllegalStateException().isThrownBy(cursor::key).withMessageContaining("not on an entry");
        for (int number = 11; number < 400; number++) {
            assertTrue(cursor.next());
            assertArrayEquals(key(4, number), cursor.key());
            assertTrue(map.remove(cursor.key(), cursor.value()));
            Arrays.fill(cursor.key(), (byte) -1);
        }
        rig.engine.reclaim();
        assertEquals(0, rig.engine.stats().retiredBytes());
        assertFalse(cursor.next());
        assertThatIllegalStateException().isThrownBy(cursor::value);
    }

    @Test
    void cursorCopiesFewLargeValuesAtATime() {
        IntStream.range(0, 4).forEach(number -> map.put(key(4, number), new byte[100_000]));
        BytesCursor cursor = map.prefixCursor(new byte[3]);
        assertTrue(cursor.next());
        map.put(key(4, 1), VALUE);
        assertTrue(cursor.next());
        assertArrayEquals(VALUE, cursor.value());
    }

    @Test
    void closedMapRefusesItsOwnCallsAndItsCursors() {
        fill(map, 4, 3);
        BytesCursor cursor = map.cursor(null, true, null, true);
        assertTrue(cursor.next());
        map.close();
        List<Runnable> calls = List.of(
                cursor::next,
                map::iterator,
                () -> map.prefixCursor(VALUE),
                () -> map.first(IGNORE),
                () -> map.pollLast(IGNORE),
                () -> map.scan(null, null, 0, IGNORE),
                () -> map.removeRange(null, null, 0),
                () -> map.getAndRemove(VALUE));
        calls.forEach(
                call -> assertThatIllegalStateException().isThrownBy(call::run).withMessageContaining("closed"));
    }

    @Test
    @SuppressWarnings("NullAway") // the nulls are the bad arguments
    void badArgumentsAreRefusedByName() {
        fill(map, 4, 1);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> map.scanPrefix(VALUE, -1, IGNORE))
                .withMessageContaining("limit");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> map.removeRange(null, null, -1))
                .withMessageContaining("limit");
        assertThatNullPointerException()
                .isThrownBy(() -> map.floor(null, IGNORE))
                .withMessage("key");
        assertThatNullPointerException()
                .isThrownBy(() -> map.prefixCursor(null))
                .withMessage("prefix");
        assertThatNullPointerException().isThrownBy(() -> map.pollFirst(null)).withMessage("action");
        assertThatNullPointerException()
                .isThrownBy(() -> map.getAndPut(VALUE, null))
                .withMessage("value");
        assertEquals(1, map.size());
    }

    @Test
    void pollWhoseCallbackFindsNoRoomRemovesOneEntry() {
        fill(map, 4, 3);
        assertThatThrownBy(() -> map.pollFirst((key, value) -> {
                    throw new MemoryBudgetException("the callback's");
                }))
                .hasMessage("the callback's");
        assertEquals(2, map.size());
    }

    @Test
    void keyThatChangesDuringAPutCannotSpoilTheOrder() {
        fill(map, 4, 100);
        byte[] key = key(4, 1_000);
        UnsafeBuffer spoiling = new UnsafeBuffer(key) {
            private int reads;

            @Override
            public byte getByte(int index) {
                return (byte) (++reads > key.length ? -1 : 0);
            }
        };
        map.remove(key(4, 0));
        assertTrue(map.put(spoiling, new UnsafeBuffer(VALUE)));
        assertTrue(map.pollLast((last, value) -> assertEquals(-1, numberOf(last))));
        assertTrue(map.first((first, value) -> assertEquals(1, numberOf(first))));
    }

    /** Each thread appends to a series of its own, and removes the oldest entries of any series. */
    @ParameterizedTest
    @EnumSource(Scheme.class)
    void everyEntryIsRemovedOnceByRacingRangesAndPolls(Scheme scheme) {
        try (Rig other = new Rig(scheme)) {
            SortedBytesMap shared = other.own(other.engine.newSortedBytesMap());
            LongAdder removed = new LongAdder();
            Threads.runAll(4, thread -> {
                for (int tick = 0; tick < 1_500; tick++) {
                    assertTrue(shared.put(KeyShape.series("auth", thread, tick), VALUE));
                    if (tick % 50 == 0) {
                        removed.add(shared.removeRange(KeyShape.series("auth", tick / 50 % 4, 0), null, 35));
                        removed.add(shared.pollFirst(IGNORE) ? 1 : 0);
                    }
                }
            });
            assertEquals(6_000 - removed.sum(), shared.size());
            assertEquals(6_000 - removed.sum(), shared.removeRange(null, null, Long.MAX_VALUE));
        }
    }
}
