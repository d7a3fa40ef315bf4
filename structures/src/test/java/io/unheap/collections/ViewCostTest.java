package io.unheap.collections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.unheap.reclaim.Scheme;
import io.unheap.testing.Rig;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.NavigableMap;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Set;
import java.util.Spliterator;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How much the views ask of their collections, counted in calls, and what their streams promise. */
class ViewCostTest {
    private static final int KEYS = 3_000;

    private final Rig rig = new Rig(Scheme.HAZARD_POINTERS);
    private final LongSortedMap sorted = rig.own(rig.engine.newSortedMap());
    private final SortedBytesMap sortedBytes = rig.own(rig.engine.newSortedBytesMap());
    private final List<String> calls = new ArrayList<>();

    @BeforeEach
    void fill() {
        LongStream.range(0, KEYS).forEach(key -> sorted.put(key, -key));
        sortedBytes.asSortedMap(OrderedCodec.LONG, Codec.LONG).putAll(sorted.asMap());
    }

    @AfterEach
    void audit() {
        rig.close();
    }

    /** Notes each call on a collection and on its cursors. */
    private <T> T watched(Class<T> type, T target) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, (proxy, method, args) -> {
            calls.add(method.getName());
            Object result = method.invoke(target, args);
            if (result instanceof BytesCursor cursor) {
                return watched(BytesCursor.class, cursor);
            }
            return result instanceof EntryCursor cursor ? watched(EntryCursor.class, cursor) : result;
        }));
    }

    /** Returns a sorted view of either kind, whose calls on its map are noted. */
    private ConcurrentNavigableMap<Long, Long> watchedView(boolean typed) {
        return typed
                ? new SortedCodecMapView<>(watched(SortedBytesMap.class, sortedBytes), OrderedCodec.LONG, Codec.LONG)
                : new SortedMapView(watched(LongSortedMap.class, sorted), KeyRange.ALL, false);
    }

    private static NavigableMap<Long, Long> copyOf(LongSortedMap map) {
        return new ConcurrentSkipListMap<>(map.asMap());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void smallQuestionsAboutALargeRangeReadLittle(boolean typed) {
        List<Function<NavigableMap<Long, Long>, Object>> questions = List.of(
                map -> map.keySet().stream().findFirst(),
                map -> map.values().stream().limit(3).toList(),
                map -> map.entrySet().stream().findFirst(),
                map -> map.sequencedValues().stream().findFirst(),
                map -> map.keySet().stream().distinct().skip(1).findFirst(),
                map -> map.values().isEmpty(),
                map -> map.keySet().equals(Set.of(20L)),
                map -> map.keySet().removeAll(List.of(20L, -5L)),
                map -> map.entrySet().removeAll(List.of(Objects.requireNonNull(map.firstEntry()))));
        ConcurrentNavigableMap<Long, Long> ours = watchedView(typed);
        NavigableMap<Long, Long> jdk = copyOf(sorted);
        List<Function<NavigableMap<Long, Long>, NavigableMap<Long, Long>>> ranges = List.of(
                map -> map,
                map -> map.tailMap(10L, true),
                map -> map.descendingMap().tailMap(2_000L, false));
        for (Function<NavigableMap<Long, Long>, NavigableMap<Long, Long>> range : ranges) {
            for (Function<NavigableMap<Long, Long>, Object> question : questions) {
                calls.clear();
                assertThat(question.apply(range.apply(ours))).isEqualTo(question.apply(range.apply(jdk)));
                assertThat(calls).hasSizeLessThan(15).doesNotContain("size", "scan");
            }
        }
        calls.clear();
        assertThat(ours.tailMap(100L).keySet().stream().sorted().findFirst()).hasValue(100L);
        assertThat(calls).hasSizeLessThan(15);
    }

    @Test
    void nothingButSizeAsksForTheSize() {
        LongSet set = rig.own(rig.engine.newSet());
        LongQueue queue = rig.own(rig.engine.newQueue());
        set.add(1);
        queue.offer(1);
        Set<Long> setView = new SetView(watched(LongSet.class, set));
        MapView mapView = new MapView(watched(LongMap.class, sorted));

        assertThat(new QueueView(watched(LongQueue.class, queue)).stream().findFirst())
                .hasValue(1L);
        for (Collection<?> view : List.of(setView, mapView.keySet(), mapView.values(), mapView.entrySet())) {
            assertThat(view.stream().findFirst()).isPresent();
            assertThat(view.toArray()).isNotEmpty();
            assertThat(view.removeAll(List.of())).isFalse();
        }
        assertThat(calls).doesNotContain("size");
    }

    @Test
    void aStreamReadsFromWhenItRunsAndPromisesNoSize() {
        Deque<Long> deque = rig.own(rig.engine.newDeque()).asDeque();
        for (Collection<Long> view : List.of(
                deque,
                deque.reversed(),
                rig.own(rig.engine.newQueue()).asQueue(),
                rig.own(rig.engine.newSet()).asSet())) {
            Stream<Long> stream = view.stream();
            view.add(1L);
            assertThat(stream.toList()).containsExactly(1L);
            assertThat(view.spliterator().getExactSizeIfKnown()).isEqualTo(-1);
            view.clear();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void sortedViewsHaveTheFlagsOfTheJdk(boolean typed) {
        NavigableMap<Long, Long> ours = watchedView(typed);
        NavigableMap<Long, Long> jdk = copyOf(sorted);
        for (Function<NavigableMap<Long, Long>, Collection<?>> part :
                List.<Function<NavigableMap<Long, Long>, Collection<?>>>of(
                        NavigableMap::keySet, NavigableMap::values, NavigableMap::entrySet)) {
            assertThat(part.apply(ours).spliterator().characteristics())
                    .isEqualTo(part.apply(jdk).spliterator().characteristics());
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void descendingKeysKeepTheirOrderWhenSplit(boolean typed) {
        Set<Long> keys = watchedView(typed).descendingKeySet();
        Spliterator<Long> prefix = Objects.requireNonNull(keys.spliterator().trySplit());
        assertThat((Object) prefix.getComparator()).isEqualTo(Comparator.reverseOrder());
        List<Long> ascending = LongStream.range(0, KEYS).boxed().toList();
        assertThat(keys.parallelStream().toList()).isEqualTo(ascending.reversed());
        assertThat(keys.parallelStream().sorted().toList()).isEqualTo(ascending);
    }

    /** A test for emptiness and then a poll would return null after a race, and an iterator would hand a key out twice. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void removingAnEndKeyIsOneSearchAndOneConditionalWrite(boolean typed) {
        ConcurrentNavigableMap<Long, Long> view = watchedView(typed);
        assertThat(view.keySet().removeFirst()).isZero();
        assertThat(view.sequencedKeySet().removeLast()).isEqualTo(KEYS - 1);
        assertThat(calls).containsExactly(typed ? "first" : "ceiling", "remove", typed ? "last" : "floor", "remove");
        assertThatThrownBy(view.headMap(0L).keySet()::removeLast).isInstanceOf(NoSuchElementException.class);
    }

    @Test
    void aReversedDequeSwapsItsEnds() {
        Deque<Long> deque = rig.own(rig.engine.newDeque()).asDeque();
        Deque<Long> reversed = deque.reversed();
        reversed.addAll(List.of(2L, 3L, 4L));
        reversed.push(1L);
        assertThat(deque).containsExactly(4L, 3L, 2L, 1L);
        assertThat(reversed).containsExactly(1L, 2L, 3L, 4L);
        assertThat(reversed.descendingIterator()).toIterable().containsExactly(4L, 3L, 2L, 1L);
        assertThat(List.of(reversed.getFirst(), reversed.getLast(), reversed.pop(), reversed.removeLast()))
                .containsExactly(1L, 4L, 1L, 4L);
        assertThat(reversed.reversed()).containsExactly(3L, 2L);
    }
}
