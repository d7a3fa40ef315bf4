package io.unheap.facade;

import io.unheap.memory.MemoryBudgetException;
import io.unheap.reclaim.Gate;
import io.unheap.reclaim.Guard;
import java.util.function.Function;

/** Runs an operation that allocates, off the hot paths: the lambda may cost heap. */
public final class Budgeted {
    private Budgeted() {}

    /** Applies {@code operation} inside the gate, reclaiming and trying again while it finds no room. */
    public static <T> T call(Gate gate, Function<Guard, T> operation) {
        for (int attempt = 0; ; attempt++) {
            try (Guard guard = gate.enter()) {
                return operation.apply(guard);
            } catch (MemoryBudgetException full) {
                Facade.recoverOrThrow(gate, full, attempt);
            }
        }
    }
}
