package io.unheap.kafka.trials;

/** A trial found a wrong result or could not finish. The message is all that the user needs. */
final class TrialFailedException extends RuntimeException {
    private static final long serialVersionUID = 1;

    TrialFailedException(String message) {
        super(message);
    }

    static void unless(boolean holds, String problem) {
        if (!holds) {
            throw new TrialFailedException(problem);
        }
    }
}
