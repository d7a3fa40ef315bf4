package io.unheap.contract;

import io.unheap.collections.NativeCollection;
import io.unheap.testing.Pair;
import io.unheap.testing.Rig;
import java.util.List;
import java.util.function.Consumer;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.RandomDistribution;

/** One generated call: a number that picks the operation, and its arguments. */
record Step(int choice, long key, long value) {
    static final int MOST_STEPS = 400;

    /** Few distinct numbers, so that calls meet, and every one that a careless algorithm would reserve. */
    static Arbitrary<List<Step>> sequences() {
        Arbitrary<Long> edges =
                Arbitraries.of(0L, 1L, -1L, Long.MIN_VALUE, Long.MIN_VALUE + 1, Long.MAX_VALUE, Long.MAX_VALUE - 1);
        Arbitrary<Long> small = Arbitraries.randomValue(random -> random.nextLong(-60, 60));
        Arbitrary<Long> keys = Arbitraries.oneOf(edges, small, small, small, Arbitraries.longs());
        Arbitrary<Long> values = Arbitraries.oneOf(edges, Arbitraries.of(2L, 3L));
        return Combinators.combine(Arbitraries.randomValue(random -> random.nextInt(1 << 20)), keys, values)
                .as(Step::new)
                .list()
                .ofMaxSize(MOST_STEPS)
                .withSizeDistribution(RandomDistribution.uniform());
    }

    /** Checks a fresh collection of each pair, naming the pair on failure. */
    static <C extends NativeCollection> void forEachPair(List<Pair> pairs, Class<C> type, Consumer<C> check) {
        for (Pair pair : pairs) {
            try (Rig rig = new Rig(Rig.settings(pair.scheme()).maxBytes(8 << 20))) {
                check.accept(type.cast(rig.create(pair.algorithm(), MOST_STEPS)));
            } catch (AssertionError | RuntimeException e) {
                throw new AssertionError(pair + ": " + e, e);
            }
        }
    }
}
