package io.unheap.contract;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.unheap.collections.LongSet;
import io.unheap.testing.Pair;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongConsumer;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;

/** Every set, under every safe scheme, against a {@link TreeSet}. */
class SetContractTest {
    @Provide
    Arbitrary<List<Step>> steps() {
        return Step.sequences();
    }

    @Property(tries = 15, seed = "1", shrinking = ShrinkingMode.OFF)
    void behavesAsTheModel(@ForAll("steps") List<Step> steps) {
        Step.forEachPair(Pair.of("set"), LongSet.class, set -> {
            Set<Long> model = new TreeSet<>();
            for (Step step : steps) {
                switch (step.choice() % 4) {
                    case 0, 1 -> assertEquals(model.add(step.key()), set.add(step.key()));
                    case 2 -> assertEquals(model.remove(step.key()), set.remove(step.key()));
                    default -> assertEquals(model.contains(step.key()), set.contains(step.key()));
                }
            }
            assertContents(model, set);
            set.clear();
            assertContents(Set.of(), set);
        });
    }

    private static void assertContents(Set<Long> model, LongSet set) {
        List<Long> visited = new ArrayList<>();
        set.forEach(visited::add);
        List<Long> iterated = new ArrayList<>();
        set.iterator().forEachRemaining((LongConsumer) iterated::add);
        assertEquals(List.copyOf(model), visited.stream().sorted().toList());
        assertEquals(List.copyOf(model), iterated.stream().sorted().toList());
        assertEquals(model.size(), set.size());
        assertEquals(model.isEmpty(), set.isEmpty());
    }
}
