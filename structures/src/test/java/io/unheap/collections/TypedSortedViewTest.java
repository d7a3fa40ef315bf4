package io.unheap.collections;

import static io.unheap.collections.OrderedCodec.BYTES;
import static io.unheap.collections.OrderedCodec.LONG;
import static io.unheap.collections.OrderedCodec.STRING;
import static io.unheap.collections.OrderedCodec.tuple;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.unheap.reclaim.Scheme;
import io.unheap.testing.Rig;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What the typed sorted view does beyond the JDK's contract: prefixes, keys that do not fit, and its polls. */
class TypedSortedViewTest {
    private final Rig rig = new Rig(Scheme.HAZARD_POINTERS);
    private final SortedBytesMap bytes = rig.own(rig.engine.newSortedBytesMap());

    @AfterEach
    void audit() {
        rig.close();
    }

    private <K> TypedSortedMap<K, Long> filled(OrderedCodec<K> codec, List<K> keys) {
        bytes.clear();
        TypedSortedMap<K, Long> map = bytes.asSortedMap(codec, Codec.LONG);
        keys.forEach(key -> map.put(key, 0L));
        return map;
    }

    @Test
    void aPrefixMapIsALiveSubMapOfWholeParts() {
        TypedSortedMap<List<Object>, Long> map = filled(
                tuple(STRING, LONG.descending()),
                List.of(List.of("a", 1L), List.of("a", 2L), List.of("ab", 1L), List.of("a\0", 1L), List.of("", 1L)));
        NavigableMap<List<Object>, Long> part = map.prefixMap("a");
        map.put(List.of("a", Long.MIN_VALUE), 0L);
        assertThat(part.keySet()).containsExactly(List.of("a", 2L), List.of("a", 1L), List.of("a", Long.MIN_VALUE));
        assertThat(part.get(List.of("ab", 1L))).isNull();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> part.put(List.of("ab", 2L), 0L))
                .withMessageContaining("[ab, 2] is outside");
        part.clear();
        assertThat(map.prefixMap().keySet()).containsExactly(List.of("", 1L), List.of("a\0", 1L), List.of("ab", 1L));
    }

    @Test
    void thePrefixOfAStringIsItsFirstCharacters() {
        List<String> keys = List.of("", "a", "a\0", "a\0b", "a\1", "ab", "b");
        for (OrderedCodec<String> codec : List.of(
                STRING,
                STRING.descending(),
                STRING.descending().descending(),
                STRING.map(String.class, s -> s, s -> s))) {
            TypedSortedMap<String, Long> map = filled(codec, keys);
            for (String prefix : keys) {
                assertThat(map.prefixMap(prefix).keySet())
                        .containsExactlyElementsOf(keys.stream()
                                .filter(key -> key.startsWith(prefix))
                                .sorted(codec.comparator())
                                .toList());
            }
        }
    }

    @Test
    void aPrefixMayEndInTheGreatestByte() {
        TypedSortedMap<byte[], Long> map = filled(
                BYTES, List.of(new byte[] {1, -1}, new byte[] {1, -1, -1}, new byte[] {2}, new byte[] {-1, -1, 0}));
        assertThat(map.prefixMap((Object) new byte[] {1, -1}).size()).isEqualTo(2);
        assertThat(map.prefixMap((Object) new byte[] {-1, -1}).lastKey()).containsExactly(-1, -1, 0);
    }

    @Test
    void aPrefixOfASubMapStaysWithinIt() {
        TypedSortedMap<String, Long> part = (TypedSortedMap<String, Long>)
                filled(STRING, List.of("a", "b", "ba", "bb", "bc", "c")).subMap("b", false, "bc", false);
        assertThat(part.prefixMap("b").keySet()).containsExactly("ba", "bb");
        assertThat(part.prefixMap("a").keySet().toArray()).isEmpty();
        assertThat(part.prefixMap("c").size()).isZero();
        assertThat(part.prefixMap("c").firstEntry()).isNull();
    }

    @Test
    void aPrefixThatCannotBeOneIsRefused() {
        TypedSortedMap<List<Object>, Long> tuples = bytes.asSortedMap(tuple(STRING, LONG), Codec.LONG);
        assertThatThrownBy(() -> tuples.prefixMap("a", 1)).isInstanceOf(ClassCastException.class);
        assertThatIllegalArgumentException().isThrownBy(() -> tuples.prefixMap("a", 1L, 2L));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> bytes.asSortedMap(STRING, Codec.LONG).prefixMap("a", "b"));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> bytes.asSortedMap(LONG, Codec.LONG).prefixMap(1L))
                .withMessageContaining("Only tuples, strings and byte arrays");
    }

    @Test
    void aLookupWithAKeyOfAnotherShapeFindsNothing() {
        Map<List<Object>, Long> map =
                filled(tuple(STRING, tuple(LONG).descending()), List.of(List.of("a", List.of(1L))));
        assertThat(map.containsKey(List.of("a", List.of(1L)))).isTrue();
        for (Object key : Arrays.asList(
                null, "a", List.of("a"), List.of("a", List.of(1)), List.of("a", 1L), Arrays.asList("a", null))) {
            assertThat(map.get(key)).isNull();
            assertThat(map.remove(key)).isNull();
        }
        assertThatThrownBy(() -> map.put(List.of("a", List.of(1)), 0L)).isInstanceOf(ClassCastException.class);
        assertThat(map.size()).isOne();
    }

    @Test
    void aStringAndItsUtf8NameTheSameEntry() {
        filled(STRING, List.of("é\0"));
        assertThat(bytes.containsKey("é\0".getBytes(StandardCharsets.UTF_8))).isTrue();
        assertThat(bytes.asMap(Codec.STRING, Codec.LONG)).isEqualTo(Map.of("é\0", 0L));
    }

    @Test
    void aPollLosesNoEntryThatItCannotDecode() {
        NavigableMap<Long, Long> map = bytes.asSortedMap(LONG, Codec.LONG);
        bytes.put(new byte[] {0}, Codec.LONG.encode(1L));
        bytes.put(LONG.encode(1L), new byte[3]);
        assertThatIllegalArgumentException().isThrownBy(map::pollFirstEntry);
        assertThatIllegalArgumentException().isThrownBy(map::pollLastEntry);
        assertThat(map.size()).isEqualTo(2);

        assertThat(map.lastKey()).isOne();
        assertThat(map.navigableKeySet().pollLast()).isOne();
        map.headMap(0L).clear();
        assertThat(bytes.isEmpty()).isTrue();
    }

    @Test
    void aPollThatLosesARaceReturnsWhatItRemoved() {
        NavigableMap<Long, Long> plain = filled(LONG, List.of(1L));
        AtomicBoolean raced = new AtomicBoolean();
        Codec<Long> racing = Codec.of(Long.class, Codec.LONG::encode, stored -> {
            if (!raced.getAndSet(true)) {
                plain.put(1L, 7L);
            }
            return Codec.LONG.decode(stored);
        });
        assertThat(bytes.asSortedMap(LONG, racing).pollFirstEntry()).isEqualTo(Map.entry(1L, 7L));
        assertThat(plain).isEmpty();
    }

    @Test
    void pollsFromBothEndsGiveEachEntryToOneThread() {
        List<Long> keys = LongStream.range(-1_000, 1_000).boxed().toList();
        NavigableMap<Long, Long> map = filled(LONG, keys);
        List<CompletableFuture<List<Long>>> pollers = Stream.of(map, map, map.descendingMap())
                .map(end -> CompletableFuture.supplyAsync(
                        () -> drain(end), task -> Thread.ofPlatform().start(task)))
                .toList();
        assertThat(pollers.stream()
                        .flatMap(poller -> poller.join().stream())
                        .sorted()
                        .toList())
                .isEqualTo(keys);
    }

    private static List<Long> drain(NavigableMap<Long, Long> map) {
        List<Long> taken = new ArrayList<>();
        for (Map.Entry<Long, Long> entry; (entry = map.pollFirstEntry()) != null; ) {
            taken.add(entry.getKey());
        }
        return taken;
    }

    @Test
    void aViewOfAClosedMapThrows() {
        TypedSortedMap<String, Long> map = filled(STRING, List.of("a"));
        NavigableMap<String, Long> part = map.prefixMap("a");
        bytes.close();
        assertThatIllegalStateException().isThrownBy(map::firstKey);
        assertThatIllegalStateException().isThrownBy(part::size);
        assertThatIllegalStateException().isThrownBy(() -> part.keySet().toArray());
    }
}
