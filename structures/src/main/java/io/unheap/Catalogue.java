package io.unheap;

import io.unheap.algorithm.Declaration;
import io.unheap.collections.NativeCollection;
import io.unheap.collections.Options;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;

/** Every algorithm, with its kind, its declaration and the engine's method for it. */
final class Catalogue {
    record Row(String kind, Declaration<?> declaration, BiFunction<Engine, Options, NativeCollection> factory) {}

    private interface Factory<A> {
        NativeCollection create(Engine engine, A algorithm, Options options);
    }

    private static final Map<Algorithm, Row> ROWS = new LinkedHashMap<>();

    static {
        add("set", SetAlgorithm.values(), algorithm -> algorithm.declaration, Engine::newSet);
        add("map", MapAlgorithm.values(), algorithm -> algorithm.declaration, Engine::newMap);
        add("sorted-map", SortedMapAlgorithm.values(), algorithm -> algorithm.declaration, Engine::newSortedMap);
        add("queue", QueueAlgorithm.values(), algorithm -> algorithm.declaration, Engine::newQueue);
        add(
                "priority-queue",
                PriorityQueueAlgorithm.values(),
                algorithm -> algorithm.declaration,
                Engine::newPriorityQueue);
        add("stack", StackAlgorithm.values(), algorithm -> algorithm.declaration, Engine::newStack);
        add("deque", DequeAlgorithm.values(), algorithm -> algorithm.declaration, Engine::newDeque);
    }

    private Catalogue() {}

    private static <A extends Algorithm> void add(
            String kind, A[] algorithms, Function<A, Declaration<?>> declaration, Factory<A> factory) {
        for (A algorithm : algorithms) {
            ROWS.put(
                    algorithm,
                    new Row(
                            kind,
                            declaration.apply(algorithm),
                            (engine, options) -> factory.create(engine, algorithm, options)));
        }
    }

    static List<Algorithm> all() {
        return List.copyOf(ROWS.keySet());
    }

    static Row of(Algorithm algorithm) {
        return Objects.requireNonNull(ROWS.get(algorithm), "algorithm must be a constant of this library");
    }
}
