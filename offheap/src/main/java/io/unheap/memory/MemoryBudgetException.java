package io.unheap.memory;

/** A write needed more native memory than the engine's budget allows. The write changed nothing. */
public class MemoryBudgetException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** Creates an exception whose message names the budget and what holds it. */
    public MemoryBudgetException(String message) {
        super(message);
    }

    /** Creates an exception that records a stack trace only if asked, so that one instance can be thrown often. */
    protected MemoryBudgetException(String message, boolean withStackTrace) {
        super(message, null, withStackTrace, withStackTrace);
    }
}
