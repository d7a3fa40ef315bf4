package io.unheap.bench.cli;

/** An argument or a file that cannot be used. The command line prints the message on one line and exits with 2. */
public final class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** The message names the cause and, where it can, the cure. */
    public BadInputException(String message) {
        super(message);
    }

    /** The message names the cause and, where it can, the cure. */
    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }
}
