package io.unheap.testing;

import io.unheap.Engine;
import io.unheap.algorithm.Core;
import io.unheap.facade.Instance;
import io.unheap.reclaim.Gate;
import io.unheap.reclaim.Guard;
import java.util.function.Function;

/** Builds a core with arguments that no public method offers. */
public final class Cores {
    private Cores() {}

    public static <C extends Core> Instance<C> build(Engine engine, int slots, Function<Guard, C> factory) {
        Gate gate = engine.newGate(slots);
        try (Guard guard = gate.enter()) {
            return new Instance<>(gate, factory.apply(guard));
        }
    }
}
