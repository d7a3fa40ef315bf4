package io.unheap.parts;

/** How one attempt at a map operation has ended: with the key found absent or present, or with nothing done. */
public enum Outcome {
    ABSENT,
    PRESENT,
    RETRY;

    /** Returns the outcome of an attempt that has succeeded. */
    public static Outcome of(boolean present) {
        return present ? PRESENT : ABSENT;
    }
}
