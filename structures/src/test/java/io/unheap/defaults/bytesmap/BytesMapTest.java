package io.unheap.defaults.bytesmap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.collections.BytesMap;
import io.unheap.collections.BytesView;
import io.unheap.collections.Codec;
import io.unheap.collections.WritableBytesView;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.BytesMapKind;
import io.unheap.testing.Rig;
import io.unheap.testing.Threads;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(BytesMapKind.class)
class BytesMapTest {
    private static final byte[] KEY = {1, 2, 3};

    private final BytesMapKind kind;

    BytesMapTest(BytesMapKind kind) {
        this.kind = kind;
    }

    private static byte[] bytes(int length) {
        byte[] bytes = new byte[length];
        new SplittableRandom(length).nextBytes(bytes);
        return bytes;
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void behavesAsTheModelEvenWhenHashesCollide(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            for (BytesMap map : List.of(rig.own(kind.create(rig.engine)), rig.own(Colliding.map(rig.engine)))) {
                Map<Integer, Integer> model = new HashMap<>();
                SplittableRandom random = new SplittableRandom(3);
                for (int i = 0; i < 2_000; i++) {
                    int key = random.nextInt(25);
                    int value = random.nextInt(4) * 7;
                    switch (random.nextInt(7)) {
                        case 0 -> assertEquals(model.put(key, value) == null, map.put(bytes(key), bytes(value)));
                        case 1 ->
                            assertEquals(
                                    model.putIfAbsent(key, value) == null, map.putIfAbsent(bytes(key), bytes(value)));
                        case 2 ->
                            assertEquals(model.replace(key, value) != null, map.replace(bytes(key), bytes(value)));
                        case 3 ->
                            assertEquals(model.replace(key, value, 7), map.replace(bytes(key), bytes(value), bytes(7)));
                        case 4 -> assertEquals(model.remove(key) != null, map.remove(bytes(key)));
                        case 5 -> assertEquals(model.remove(key, value), map.remove(bytes(key), bytes(value)));
                        default ->
                            assertEquals(
                                    model.compute(key, (unused, old) -> old == null ? Integer.valueOf(value) : null)
                                            != null,
                                    map.compute(bytes(key), old -> old == null ? bytes(value) : null));
                    }
                    assertArrayEquals(model.containsKey(key) ? bytes(model.get(key)) : null, map.get(bytes(key)));
                    assertEquals(model.size(), map.size());
                }
                Map<Integer, Integer> visited = new HashMap<>();
                map.forEach((key, value) -> visited.put(key.length(), value.length()));
                assertEquals(model, visited);
                map.clear();
                assertEquals(0, map.size());
            }
        }
    }

    @Test
    void everyKindOfInputNamesTheSameEntry() {
        try (Rig rig = new Rig(Scheme.HAZARD_POINTERS);
                Arena arena = Arena.ofConfined()) {
            BytesMap map = rig.own(kind.create(rig.engine));
            for (int length : new int[] {0, 1, 8, 21}) {
                byte[] data = bytes(length);
                MemorySegment segment = arena.allocate(length).copyFrom(MemorySegment.ofArray(data));
                ByteBuffer direct = ByteBuffer.allocateDirect(length + 3)
                        .position(3)
                        .put(data)
                        .position(3);
                ByteBuffer sliced = ByteBuffer.allocate(length + 5)
                        .position(2)
                        .slice()
                        .position(3)
                        .put(data)
                        .position(3);
                UnsafeBuffer agrona = new UnsafeBuffer(data);
                List<Runnable> puts = List.of(
                        () -> map.put(segment, segment),
                        () -> map.put(direct, direct.asReadOnlyBuffer()),
                        () -> map.put(sliced, sliced),
                        () -> map.put(agrona, agrona));
                for (Runnable put : puts) {
                    put.run();
                    assertArrayEquals(data, map.get(data));
                    assertTrue(map.containsKey(segment) && map.containsKey(direct) && map.containsKey(sliced));
                    assertTrue(map.remove(agrona, agrona));
                }
                assertEquals(3, direct.position());
            }
        }
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void holdsLargeValuesAndRefusesOverlongKeys(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            BytesMap map = rig.own(kind.create(rig.engine));
            byte[] value = bytes(16 << 20);
            map.put(KEY, value);
            assertTrue(Arrays.equals(value, map.get(KEY)));
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> map.put(new byte[BytesMap.MAX_KEY_BYTES + 1], KEY))
                    .withMessageContaining("key must be at most 1048576");
        }
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void aViewSurvivesItsEntrysRemovalAndDiesWithItsCallback(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            BytesMap map = rig.own(kind.create(rig.engine));
            map.put(KEY, bytes(40));
            List<BytesView> kept = new ArrayList<>();
            assertTrue(map.read(KEY, view -> {
                for (int i = 0; i < 200; i++) {
                    map.put(KEY, new byte[40]);
                }
                assertArrayEquals(bytes(40), view.toByteArray());
                assertFalse(view instanceof WritableBytesView);
                assertThatThrownBy(() -> view.getLong(33)).isInstanceOf(IndexOutOfBoundsException.class);
                Threads.runAll(1, thread -> assertThatIllegalStateException().isThrownBy(view::length));
                kept.add(view);
            }));
            assertThatIllegalStateException().isThrownBy(() -> kept.getFirst().getByte(0));
            map.read(KEY, view -> assertThatIllegalStateException().isThrownBy(kept.getFirst()::length));
        }
    }

    @Test
    void anInputThatFailsHalfwayLeavesNothingBehind() {
        try (Rig rig = new Rig(Scheme.EPOCH)) {
            BytesMap map = rig.own(kind.create(rig.engine));
            MemorySegment closed;
            try (Arena arena = Arena.ofConfined()) {
                closed = arena.allocate(8);
            }
            assertThatIllegalStateException().isThrownBy(() -> map.put(MemorySegment.ofArray(KEY), closed));
            assertTrue(map.isEmpty());
        }
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void computeIsAtomicAndReadersNeverSeeATornValue(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            BytesMap map = rig.own(kind.create(rig.engine));
            Threads.runAll(4, thread -> {
                for (int i = 0; i < 3_000; i++) {
                    byte[] key = bytes(i % 3);
                    map.compute(key, old -> {
                        long count = old == null ? 1 : old.getLong(0) + 1;
                        byte[] value = Arrays.copyOf(Codec.LONG.encode(count), 9 + (int) count % 90);
                        value[value.length - 1] = (byte) count;
                        return value;
                    });
                    map.read(key, view -> assertEquals((byte) view.getLong(0), view.getByte(view.length() - 1)));
                }
            });
            map.forEach((key, value) -> assertEquals(4_000, value.getLong(0)));
            assertEquals(3, map.size());
        }
    }

    @Test
    void codecsRoundTripAndRefuseWhatTheyCannot() {
        assertEquals("é😀", Codec.STRING.decode(Codec.STRING.encode("é😀")));
        assertEquals(-0.0, Codec.DOUBLE.decode(Codec.DOUBLE.encode(-0.0)));
        assertThat(Codec.INTEGER.encode(1)).containsExactly(1, 0, 0, 0);
        assertThatIllegalArgumentException().isThrownBy(() -> Codec.STRING.encode("\uD800"));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Codec.LONG.decode(KEY))
                .withMessageContaining("8 bytes");
    }
}
