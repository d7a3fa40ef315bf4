package io.unheap.bench.cli;

/** A run that went wrong on good input. The command line prints the message on one line and exits with 1. */
public final class FailureException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** The message says which run failed, and how. */
    public FailureException(String message) {
        super(message);
    }

    /** The message says which run failed, and how. */
    public FailureException(String message, Throwable cause) {
        super(message, cause);
    }
}
