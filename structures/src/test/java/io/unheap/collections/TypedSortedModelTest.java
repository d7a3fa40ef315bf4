package io.unheap.collections;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.unheap.collections.KeyShape.Sample;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Rig;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.AfterProperty;
import org.jspecify.annotations.Nullable;

/** The typed sorted view, over random codecs and random sub-maps of sub-maps, against a {@link TreeMap}. */
@PropertyDefaults(tries = 200, edgeCases = EdgeCasesMode.NONE, shrinking = ShrinkingMode.OFF)
class TypedSortedModelTest {
    private final Rig rig = new Rig(Scheme.HAZARD_POINTERS);
    private final Random random = new Random(1);

    @AfterProperty
    void audit() {
        rig.close();
    }

    @Provide
    Arbitrary<Sample<?>> samples() {
        return KeyShape.any(2).flatMap(shape -> shape.samples(16));
    }

    @Provide
    Arbitrary<Sample<?>> tuples() {
        return KeyShape.any(1)
                .list()
                .ofMinSize(1)
                .ofMaxSize(3)
                .map(KeyShape::tuple)
                .flatMap(shape -> shape.samples(30));
    }

    @Property(seed = "1")
    void subMapsAnswerAsTheModel(@ForAll("samples") Sample<?> sample) {
        checkSubMaps(sample);
    }

    private <T> void checkSubMaps(Sample<T> sample) {
        List<T> keys = sample.keys();
        NavigableMap<T, Long> ours = newView(sample.shape().codec());
        NavigableMap<T, Long> model = new TreeMap<>(sample.shape().order());
        Twins<T> whole = new Twins<>(sample.shape().codec(), model, ours);
        keys.subList(0, keys.size() / 2).forEach(key -> whole.agree(map -> map.put(key, 0L)));
        Twins<T> part = whole;
        for (int depth = 0; depth < 4; depth++) {
            part.agreeOnReads(keys);
            T key = pick(keys);
            part.agree(map -> map.put(key, 1L));
            part = part.narrowed(narrowing(keys));
        }
        part.agree(map -> whole.shown(map.pollLastEntry()));
        part.model.clear();
        part.ours.clear();
        whole.agreeOnReads(keys);
    }

    private <T> UnaryOperator<NavigableMap<T, Long>> narrowing(List<T> keys) {
        T from = pick(keys);
        T to = pick(keys);
        boolean fromInclusive = random.nextBoolean();
        boolean toInclusive = random.nextBoolean();
        return pick(List.<UnaryOperator<NavigableMap<T, Long>>>of(
                NavigableMap::descendingMap,
                map -> map.tailMap(from, fromInclusive),
                map -> map.headMap(to, toInclusive),
                map -> map.subMap(from, fromInclusive, to, toInclusive)));
    }

    @Property(seed = "2")
    @SuppressWarnings("unchecked") // the provider makes tuples
    void aPrefixSelectsTheKeysWithThoseLeadingParts(@ForAll("tuples") Sample<?> drawn) {
        Sample<List<Object>> sample = (Sample<List<Object>>) drawn;
        KeyShape<List<Object>> shape =
                random.nextBoolean() ? sample.shape() : sample.shape().descending();
        TypedSortedMap<List<Object>, Long> ours = newView(shape.codec());
        sample.keys().forEach(key -> ours.put(key, 0L));
        List<Object> chosen = pick(sample.keys());
        for (int length = 0; length <= chosen.size(); length++) {
            NavigableMap<List<Object>, Long> model = new TreeMap<>(shape.order());
            for (List<Object> key : sample.keys()) {
                Object[] withChosenStart = key.toArray();
                System.arraycopy(chosen.toArray(), 0, withChosenStart, 0, length);
                if (shape.order().compare(key, List.of(withChosenStart)) == 0) {
                    model.put(key, 0L);
                }
            }
            new Twins<>(
                            shape.codec(),
                            model,
                            ours.prefixMap(chosen.subList(0, length).toArray()))
                    .agreeOnReads(sample.keys());
        }
    }

    private <T> TypedSortedMap<T, Long> newView(OrderedCodec<T> codec) {
        return rig.own(rig.engine.newSortedBytesMap()).asSortedMap(codec, Codec.LONG);
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** A view and its model. Keys may hold arrays, so they are compared by their bytes. */
    private record Twins<T>(OrderedCodec<T> codec, NavigableMap<T, Long> model, NavigableMap<T, Long> ours) {
        private static final String REFUSED = "refused";

        /** Requires the same answer from both, or that both refuse. Returns whether they answered. */
        boolean agree(Function<NavigableMap<T, Long>, @Nullable Object> call) {
            String expected = answer(model, call);
            assertEquals(expected, answer(ours, call));
            return !expected.equals(REFUSED);
        }

        private String answer(NavigableMap<T, Long> map, Function<NavigableMap<T, Long>, @Nullable Object> call) {
            try {
                return String.valueOf(call.apply(map));
            } catch (IllegalArgumentException outOfRange) {
                return REFUSED;
            }
        }

        Twins<T> narrowed(UnaryOperator<NavigableMap<T, Long>> narrowing) {
            return agree(map -> narrowing.apply(map).size())
                    ? new Twins<>(codec, narrowing.apply(model), narrowing.apply(ours))
                    : this;
        }

        String shown(Map.@Nullable Entry<T, Long> entry) {
            return entry == null
                    ? "none"
                    : HexFormat.of().formatHex(codec.encode(entry.getKey())) + "=" + entry.getValue();
        }

        void agreeOnReads(List<T> keys) {
            agree(map -> map.entrySet().stream().map(this::shown).toList());
            agree(map -> List.of(map.size(), map.isEmpty(), shown(map.firstEntry()), shown(map.lastEntry())));
            for (T key : keys) {
                agree(map -> map.get(key));
                agree(map -> shown(map.lowerEntry(key)) + shown(map.floorEntry(key)));
                agree(map -> shown(map.ceilingEntry(key)) + shown(map.higherEntry(key)));
                agree(map -> Integer.signum(orderOf(map).compare(key, keys.getFirst())));
            }
        }

        @SuppressWarnings("unchecked") // a map with no comparator claims that its keys are comparable
        private Comparator<? super T> orderOf(NavigableMap<T, Long> map) {
            Comparator<T> natural = (left, right) -> ((Comparable<T>) left).compareTo(right);
            return Objects.<Comparator<? super T>>requireNonNullElse(map.comparator(), natural);
        }
    }
}
