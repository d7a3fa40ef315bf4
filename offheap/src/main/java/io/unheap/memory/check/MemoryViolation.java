package io.unheap.memory.check;

/** Checked mode caught a use after free, a double free or an access out of bounds. */
public final class MemoryViolation extends IllegalStateException {
    private static final long serialVersionUID = 1;

    /** Creates a report of one violation. */
    public MemoryViolation(String message) {
        super(message);
    }
}
