package io.unheap.algorithm;

import io.unheap.memory.MemoryBudgetException;

/** A fixed-size structure is full. Reclaiming cannot help, so a facade passes it straight to the caller. */
public final class CapacityException extends MemoryBudgetException {
    private static final long serialVersionUID = 1;

    /** Names the structure and its limit. */
    public CapacityException(String algorithm, long capacity) {
        super(algorithm + " is full at its fixed capacity of " + capacity + ": create it with a larger size hint");
    }
}
