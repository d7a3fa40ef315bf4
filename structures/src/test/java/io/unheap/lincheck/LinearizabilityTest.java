package io.unheap.lincheck;

import io.unheap.testing.Pair;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every pair under Lincheck's model checker, with its obstruction-freedom check where the pair claims as much. */
class LinearizabilityTest {
    private record Suite(Class<? extends Checked> operations, Class<?> model) {}

    private static final Map<String, Suite> SUITES = Map.of(
            "set", new Suite(SetOperations.class, SetOperations.Model.class),
            "map", new Suite(MapOperations.class, MapOperations.Model.class),
            "sorted-map", new Suite(SortedMapOperations.class, SortedMapOperations.Model.class),
            "queue", new Suite(QueueOperations.class, QueueOperations.Model.class),
            "stack", new Suite(StackOperations.class, StackOperations.Model.class));

    static List<Pair> pairs() {
        return Pair.all();
    }

    @ParameterizedTest
    @MethodSource("pairs")
    void isLinearizable(Pair pair) {
        Suite suite = Objects.requireNonNull(SUITES.get(pair.algorithm().kind()));
        Checked.check(
                Checked.options(suite.model()).checkObstructionFreedom(pair.isNonBlocking()),
                suite.operations(),
                pair.scheme(),
                rig -> rig.create(pair.algorithm(), 16));
    }
}
