package io.unheap.collections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.unheap.reclaim.Scheme;
import io.unheap.testing.Rig;
import java.util.AbstractCollection;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What the map views do when a write comes between their read and their own write. Callbacks force each race. */
class ViewRacesTest {
    private final Rig rig = new Rig(Scheme.HAZARD_POINTERS);
    private final ExecutorService other = Executors.newSingleThreadExecutor();

    enum Kind {
        HASH,
        SORTED,
        SUB_MAP,
        TYPED,
        TYPED_SORTED,
        TYPED_SUB_MAP
    }

    /** Each way to run a function on key 1, which holds a value. The function does something and then returns 100. */
    private static final List<BiConsumer<ConcurrentMap<Long, Long>, Supplier<Long>>> REMAPPERS = List.of(
            (map, function) -> map.compute(1L, (key, old) -> function.get()),
            (map, function) -> map.computeIfPresent(1L, (key, old) -> function.get()),
            (map, function) -> map.merge(1L, 0L, (old, given) -> function.get()),
            (map, function) -> map.replaceAll((key, old) -> function.get()));

    @AfterEach
    void audit() {
        other.close();
        rig.close();
    }

    /** Returns a source of views of one new map. */
    private Supplier<ConcurrentMap<Long, Long>> views(Kind kind) {
        if (kind == Kind.TYPED) {
            BytesMap map = rig.own(rig.engine.newBytesMap());
            return () -> map.asMap(Codec.LONG, Codec.LONG);
        }
        if (kind == Kind.TYPED_SORTED || kind == Kind.TYPED_SUB_MAP) {
            SortedBytesMap map = rig.own(rig.engine.newSortedBytesMap());
            Supplier<TypedSortedMap<Long, Long>> whole = () -> map.asSortedMap(OrderedCodec.LONG, Codec.LONG);
            return kind == Kind.TYPED_SORTED
                    ? whole::get
                    : () -> whole.get().tailMap(0L).descendingMap();
        }
        if (kind == Kind.HASH) {
            return rig.own(rig.engine.newMap())::asMap;
        }
        LongSortedMap map = rig.own(rig.engine.newSortedMap());
        return kind == Kind.SORTED ? map::asMap : () -> map.asMap().tailMap(0L).descendingMap();
    }

    private boolean elsewhere(Runnable action) {
        CompletableFuture.runAsync(action, other).join();
        return true;
    }

    private static <T> Collection<T> answering(BooleanSupplier contains) {
        return new AbstractCollection<>() {
            @Override
            public boolean contains(@Nullable Object element) {
                return contains.getAsBoolean();
            }

            @Override
            public Iterator<T> iterator() {
                throw new AssertionError("Only contains should be called");
            }

            @Override
            public int size() {
                return 1;
            }
        };
    }

    @ParameterizedTest
    @EnumSource
    void removalByValueSparesAnEntryThatWasJustUpdated(Kind kind) {
        ConcurrentMap<Long, Long> map = views(kind).get();
        BooleanSupplier update = () -> elsewhere(() -> map.put(1L, 2L));
        List<BooleanSupplier> removals = List.of(
                () -> map.values().removeIf(value -> update.getAsBoolean()),
                () -> map.values().removeAll(answering(update)),
                () -> map.values().retainAll(answering(() -> !update.getAsBoolean())),
                () -> map.entrySet().removeIf(entry -> update.getAsBoolean()),
                () -> map.entrySet().retainAll(answering(() -> !update.getAsBoolean())));
        for (BooleanSupplier removal : removals) {
            map.put(1L, 1L);
            assertThat(removal.getAsBoolean()).isFalse();
            assertThat(map).isEqualTo(Map.of(1L, 2L));
        }
    }

    @Test
    void removingOneValueSparesAnEntryThatWasJustUpdated() {
        BytesMap bytes = rig.own(rig.engine.newBytesMap());
        ConcurrentMap<Long, Long> plain = bytes.asMap(Codec.LONG, Codec.LONG);
        Codec<Long> racing = Codec.of(Long.class, Codec.LONG::encode, stored -> {
            elsewhere(() -> plain.put(1L, 2L));
            return Codec.LONG.decode(stored);
        });
        plain.put(1L, 1L);
        assertThat(bytes.asMap(Codec.LONG, racing).values().remove(1L)).isFalse();
        assertThat(plain).isEqualTo(Map.of(1L, 2L));
    }

    @ParameterizedTest
    @EnumSource
    void removeIfReportsOnlyItsOwnRemovals(Kind kind) {
        ConcurrentMap<Long, Long> map = views(kind).get();
        map.put(1L, 1L);
        assertThat(map.keySet().removeIf(key -> elsewhere(map::clear))).isFalse();

        Set<Long> set = rig.own(rig.engine.newSet()).asSet();
        set.add(1L);
        assertThat(set.removeIf(key -> elsewhere(set::clear))).isFalse();
    }

    @ParameterizedTest
    @EnumSource
    void aFilterMayRemoveTheEntryThatItHasSet(Kind kind) {
        ConcurrentMap<Long, Long> map = views(kind).get();
        map.put(1L, 1L);
        assertThat(map.entrySet().removeIf(entry -> entry.setValue(0L) == 1)).isTrue();
        assertThat(map).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void aFunctionThatWritesItsOwnKeyIsRefused(Kind kind) {
        Supplier<ConcurrentMap<Long, Long>> views = views(kind);
        ConcurrentMap<Long, Long> map = views.get();
        List<Consumer<ConcurrentMap<Long, Long>>> writes = List.of(
                view -> view.put(1L, 2L),
                view -> view.replace(1L, 1L, 2L),
                view -> view.remove(1L),
                view -> view.remove(1L, 1L),
                view -> view.merge(1L, 1L, Long::sum),
                view -> view.keySet().remove(1L),
                view -> view.entrySet().iterator().next().setValue(2L),
                view -> view.compute(2L, (key, old) -> view.put(1L, 2L)),
                Map::clear);
        map.put(1L, 1L);
        for (BiConsumer<ConcurrentMap<Long, Long>, Supplier<Long>> remapper : REMAPPERS) {
            for (Consumer<ConcurrentMap<Long, Long>> write : writes) {
                assertThatIllegalStateException()
                        .isThrownBy(() -> remapper.accept(map, () -> {
                            write.accept(views.get());
                            return 100L;
                        }))
                        .withMessageContaining("Recursive update");
                assertThat(map).isEqualTo(Map.of(1L, 1L));
            }
        }
        assertThatIllegalStateException()
                .isThrownBy(() -> map.computeIfAbsent(2L, key -> map.computeIfAbsent(key, same -> 7L)));
        assertThat(map.put(1L, 3L)).isEqualTo(1);
        assertThat(map).isEqualTo(Map.of(1L, 3L));
    }

    @ParameterizedTest
    @EnumSource
    void aFunctionMayReadItsKeyAndWriteOtherKeysAndMaps(Kind kind) {
        ConcurrentMap<Long, Long> map = views(kind).get();
        ConcurrentMap<Long, Long> second = views(kind).get();
        map.put(1L, 1L);
        map.compute(1L, (key, old) -> second.merge(1L, 5L, Long::sum) + map.computeIfAbsent(2L, k -> map.get(1L)));
        assertThat(map).isEqualTo(Map.of(1L, 6L, 2L, 1L));
    }

    @ParameterizedTest
    @EnumSource
    void losingAnyNumberOfRacesNeverThrows(Kind kind) {
        ConcurrentMap<Long, Long> map = views(kind).get();
        for (BiConsumer<ConcurrentMap<Long, Long>, Supplier<Long>> remapper : REMAPPERS) {
            map.put(1L, 0L);
            AtomicInteger runs = new AtomicInteger();
            remapper.accept(map, () -> {
                if (runs.incrementAndGet() <= 100) {
                    elsewhere(() -> map.merge(1L, -1L, Long::sum));
                }
                return 100L;
            });
            assertThat(runs).hasValue(101);
            assertThat(map).isEqualTo(Map.of(1L, 100L));
        }
    }

    /** Among 600 threads made in a row, some share the function's stripe. */
    @Test
    void otherThreadsMayWriteTheKeyWhateverTheirIds() {
        ConcurrentMap<Long, Long> map = views(Kind.HASH).get();
        Long result = map.computeIfAbsent(1L, key -> {
            try (ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor()) {
                for (int i = 0; i < 600; i++) {
                    threads.execute(() -> map.merge(1L, 1L, Long::sum));
                }
            }
            assertThatIllegalStateException().isThrownBy(map::clear);
            return -1L;
        });
        assertThat(result).isEqualTo(600);
    }

    @ParameterizedTest
    @EnumSource
    void aRetrySeesAndLeavesAbsenceAndEveryValue(Kind kind) {
        ConcurrentMap<Long, Long> map = views(kind).get();
        List<@Nullable Long> states = Arrays.asList(null, 0L, -1L, Long.MIN_VALUE, Long.MAX_VALUE);
        for (Long raced : states) {
            for (Long wanted : states) {
                map.put(1L, 7L);
                Long result = map.compute(1L, (key, old) -> {
                    if (Objects.equals(old, 7L)) {
                        elsewhere(() -> map.compute(1L, (same, seven) -> raced));
                    } else {
                        assertThat(old).isEqualTo(raced);
                    }
                    return wanted;
                });
                assertThat(Arrays.asList(result, map.get(1L))).isEqualTo(Arrays.asList(wanted, wanted));
            }
        }
    }
}
