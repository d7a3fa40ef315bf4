package io.unheap.memory;

/** The ways in which a {@link NativeCounter} can add. */
public enum CounterKind {
    /** Reads, then compares and sets, and at once tries again if it lost. It is lock-free. */
    COMPARE_AND_SET,
    /** One atomic addition. It is wait-free where the processor has that instruction. */
    FETCH_AND_ADD
}
