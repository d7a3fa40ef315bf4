package io.unheap.defaults.longbytesmap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.collections.LongBytesMap;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Frozen;
import io.unheap.testing.Interruptions;
import io.unheap.testing.Pair;
import io.unheap.testing.Rig;
import io.unheap.testing.Threads;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.agrona.ExpandableArrayBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LongBytesMapTest {
    private static final long[] KEYS = {Long.MIN_VALUE, -1, 0, 1, Long.MAX_VALUE};

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void behavesAsAMapOfArrays(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            LongBytesMap map = rig.own(rig.engine.newLongBytesMap());
            Map<Long, byte[]> model = new HashMap<>();
            SplittableRandom random = new SplittableRandom(1);
            for (int step = 0; step < 4_000; step++) {
                long key = random.nextInt(8) == 0 ? KEYS[random.nextInt(KEYS.length)] : random.nextInt(100);
                byte[] record = new byte[random.nextInt(random.nextInt(50) == 0 ? 70_000 : 40)];
                random.nextBytes(record);
                apply(random.nextInt(12), key, record, model, map);
                assertArrayEquals(model.get(key), map.get(key));
                assertEquals(model.containsKey(key), map.containsKey(key));
            }
            assertEquals(model.size(), map.size());
            map.forEach((key, record) -> assertArrayEquals(model.remove(key), record.toByteArray()));
            assertThat(model).isEmpty();
            map.clear();
            assertTrue(map.isEmpty());
        }
    }

    private static void apply(int choice, long key, byte[] record, Map<Long, byte[]> model, LongBytesMap map) {
        byte[] old = model.get(key);
        int length = record.length;
        byte[] padded = new byte[length + 5];
        System.arraycopy(record, 0, padded, 3, length);
        if (choice < 6) {
            model.put(key, record);
        }
        boolean isNew = switch (choice) {
            case 0 -> map.put(key, record);
            case 1 -> map.put(key, padded, 3, length);
            case 2 -> map.put(key, MemorySegment.ofArray(record));
            case 3 -> map.put(key, ByteBuffer.wrap(padded, 3, length));
            case 4 -> {
                ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
                buffer.putBytes(0, padded);
                yield map.put(key, buffer, 3, length);
            }
            case 5 ->
                map.put(key, length, view -> {
                    assertArrayEquals(new byte[length], view.toByteArray());
                    view.copyFrom(0, record, 0, length);
                });
            case 6 -> {
                model.putIfAbsent(key, record);
                yield length % 2 == 0
                        ? map.putIfAbsent(key, record)
                        : map.putIfAbsent(key, length, view -> view.copyFrom(0, record, 0, length));
            }
            case 7 ->
                !map.update(key, view -> {
                    assertArrayEquals(old, view.toByteArray());
                    view.copyFrom(0, record, 0, Math.min(length, view.length()));
                    model.put(key, view.toByteArray());
                });
            case 8 -> !map.read(key, view -> assertArrayEquals(old, view.toByteArray()));
            case 9 -> !map.remove(key, view -> assertArrayEquals(model.remove(key), view.toByteArray()));
            default -> {
                model.remove(key);
                yield !map.remove(key);
            }
        };
        assertEquals(old == null, isNew);
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void updatesAreAtomicAndReadersSeeWholeRecords(Scheme scheme) {
        int rounds = Pair.DEEP ? 200_000 : 3_000;
        try (Rig rig = new Rig(scheme)) {
            LongBytesMap map = rig.own(rig.engine.newLongBytesMap());
            map.put(7, 16, view -> {});
            Threads.runAll(3, thread -> {
                for (int round = 0; round < rounds; round++) {
                    assertTrue(map.update(7, view -> {
                        view.putLong(0, view.getLong(0) + 1);
                        view.putLong(8, view.getLong(8) - 1);
                    }));
                    assertTrue(map.read(7, view -> assertEquals(0, view.getLong(0) + view.getLong(8))));
                }
            });
            assertTrue(map.read(7, view -> assertEquals(3L * rounds, view.getLong(0))));
        }
    }

    /** The records that replace the first one come round to its address, unless the frozen update has it pinned. */
    @ParameterizedTest
    @EnumSource(Scheme.class)
    void aFrozenUpdateLosesNoLaterOne(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            LongBytesMap map = rig.own(rig.engine.newLongBytesMap());
            Runnable increment = () -> assertTrue(map.update(7, view -> view.putLong(0, view.getLong(0) + 1)));
            Interruptions.atEveryAccess(accesses -> {
                map.put(7, 8, view -> {});
                boolean inside;
                try (Frozen frozen = Frozen.countingTouches(accesses, increment)) {
                    inside = frozen.isInside();
                    for (int i = 0; i < 100; i++) {
                        increment.run();
                    }
                }
                assertTrue(map.read(7, view -> assertEquals(101, view.getLong(0))));
                return inside;
            });
        }
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void aCallbacksExceptionReachesTheCallerOnceAndLeaksNothing(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            LongBytesMap map = rig.own(rig.engine.newLongBytesMap());
            map.put(1, new byte[] {5});
            MemoryBudgetException theirs = new MemoryBudgetException("the callback's own");
            AtomicInteger calls = new AtomicInteger();
            Runnable fail = () -> {
                calls.incrementAndGet();
                throw theirs;
            };
            assertThatThrownBy(() -> map.put(1, 1, view -> fail.run())).isSameAs(theirs);
            assertThatThrownBy(() -> map.update(1, view -> {
                        view.putByte(0, (byte) 6);
                        fail.run();
                    }))
                    .isSameAs(theirs);
            assertArrayEquals(new byte[] {5}, map.get(1));
            assertThatThrownBy(() -> map.remove(1, view -> fail.run())).isSameAs(theirs);
            assertFalse(map.containsKey(1));
            assertEquals(3, calls.get());
        }
    }

    @Test
    void aPresentKeyNeedsNoRoomToBeLeftAlone() {
        try (Rig rig = new Rig(Rig.settings(Scheme.HAZARD_POINTERS).maxBytes(1 << 20))) {
            LongBytesMap map = rig.own(rig.engine.newLongBytesMap());
            map.put(1, new byte[] {5});
            assertFalse(map.putIfAbsent(1, 2 << 20, view -> {}));
            assertThatThrownBy(() -> map.put(1, 2 << 20, view -> {})).isInstanceOf(MemoryBudgetException.class);
            assertArrayEquals(new byte[] {5}, map.get(1));
        }
    }

    @Test
    void badLengthsAreNamed() {
        try (Rig rig = new Rig(Scheme.HAZARD_POINTERS)) {
            LongBytesMap map = rig.own(rig.engine.newLongBytesMap());
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> map.put(1, -1, view -> {}))
                    .withMessage("length must be from 0 to 1073741824, but is -1");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> map.put(1, new byte[4], 2, 3))
                    .withMessageContaining("within 4");
            assertTrue(map.isEmpty());
        }
    }
}
