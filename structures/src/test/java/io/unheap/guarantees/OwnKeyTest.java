package io.unheap.guarantees;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.unheap.collections.BytesMap;
import io.unheap.collections.LongBytesMap;
import io.unheap.collections.LongMap;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.BytesMapKind;
import io.unheap.testing.Pair;
import io.unheap.testing.Rig;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A compute function that keeps writing its own key is refused, and one that only loses races is not. */
class OwnKeyTest {
    private static final long KEY = 7;
    private static final int RACES = 40;

    static List<Pair> maps() {
        return Pair.of("map", "sorted-map");
    }

    private static long counted(AtomicLong runs) {
        assertThat(runs.incrementAndGet()).as("runs of the function").isLessThan(10_000);
        return runs.get();
    }

    @ParameterizedTest(allowZeroInvocations = true)
    @MethodSource("maps")
    void everyWayOfWritingTheOwnKeyIsRefused(Pair pair) {
        try (Rig rig = new Rig(pair.scheme())) {
            LongMap map = (LongMap) rig.create(pair.algorithm(), 64);
            List<LongConsumer> writes = List.of(
                    old -> map.put(KEY, old + 1),
                    old -> map.getAndPut(KEY, old + 1, 0),
                    old -> map.replace(KEY, old + 1),
                    old -> map.replace(KEY, old, old + 1),
                    old -> map.addAndGet(KEY, 1),
                    old -> map.compute(KEY, 0, same -> old + 1),
                    old -> map.accumulate(KEY, 1, 0, Long::sum),
                    old -> {
                        map.remove(KEY);
                        map.putIfAbsent(KEY, old + 1);
                    });
            for (LongConsumer write : writes) {
                AtomicLong runs = new AtomicLong();
                map.put(KEY, 1);
                assertThatIllegalStateException()
                        .isThrownBy(() -> map.compute(KEY, 0, old -> {
                            write.accept(old);
                            return -counted(runs);
                        }))
                        .withMessageContaining("its own key");
                map.put(KEY, 1);
                assertThat(map.compute(KEY, 0, old -> old + 1)).isEqualTo(2);
            }
        }
    }

    @Test
    void functionThatLosesManyRacesMayWriteOtherKeys() {
        try (Rig rig = new Rig(Scheme.HAZARD_POINTERS)) {
            for (LongMap map : List.of(rig.own(rig.engine.newMap()), rig.own(rig.engine.newSortedMap()))) {
                long result = map.compute(KEY, 0, old -> {
                    map.put(KEY + 1, old);
                    if (old < RACES) {
                        CompletableFuture.runAsync(() -> map.addAndGet(KEY, 1), Thread.ofPlatform()::start)
                                .join();
                    }
                    return -old - 1;
                });
                assertThat(result).isEqualTo(-RACES - 1);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void remapperThatKeepsWritingItsOwnKeyIsRefused(BytesMapKind kind) {
        try (Rig rig = new Rig(Scheme.HAZARD_POINTERS)) {
            BytesMap map = rig.own(kind.create(rig.engine));
            byte[] key = {1, 2};
            List<Runnable> writes = List.of(
                    () -> map.put(key, key),
                    () -> map.replace(ByteBuffer.wrap(key), ByteBuffer.wrap(key)),
                    () -> map.compute(key, same -> key),
                    () -> {
                        map.remove(key);
                        map.putIfAbsent(key, key);
                    });
            for (Runnable write : writes) {
                AtomicLong runs = new AtomicLong();
                map.put(key, key);
                assertThatIllegalStateException()
                        .isThrownBy(() -> map.compute(key, old -> {
                            write.run();
                            return new byte[(int) counted(runs)];
                        }))
                        .withMessageContaining("its own key");
                assertThat(map.compute(key, old -> null)).isFalse();
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void remapperThatLosesManyRacesMayWriteOtherKeys(BytesMapKind kind) {
        try (Rig rig = new Rig(Scheme.HAZARD_POINTERS)) {
            BytesMap map = rig.own(kind.create(rig.engine));
            byte[] key = {1};
            AtomicLong runs = new AtomicLong();
            map.compute(key, old -> {
                map.put(new byte[] {1, (byte) counted(runs)}, key);
                if (runs.get() <= RACES) {
                    CompletableFuture.runAsync(() -> map.put(key, key), Thread.ofPlatform()::start)
                            .join();
                }
                return new byte[] {(byte) runs.get()};
            });
            assertThat(map.get(key)).containsExactly(RACES + 1);
        }
    }

    @Test
    void editorThatKeepsWritingItsOwnRecordIsRefused() {
        try (Rig rig = new Rig(Scheme.HAZARD_POINTERS)) {
            LongBytesMap map = rig.own(rig.engine.newLongBytesMap());
            AtomicLong runs = new AtomicLong();
            map.put(KEY, new byte[] {1});
            assertThatIllegalStateException()
                    .isThrownBy(() -> map.update(KEY, view -> {
                        counted(runs);
                        map.put(KEY, new byte[] {2});
                    }))
                    .withMessageContaining("its own key");
            assertThat(map.update(KEY, view -> view.putByte(0, (byte) 3))).isTrue();
            assertThat(map.get(KEY)).containsExactly(3);
        }
    }
}
