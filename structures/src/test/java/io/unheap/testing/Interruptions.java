package io.unheap.testing;

import java.util.function.LongPredicate;

/** Runs a schedule once for each word access at which its {@link Frozen} thread can be stopped. */
public final class Interruptions {
    private Interruptions() {}

    /** Calls {@code schedule} with 0, 1, 2 and so on, for as long as it says that its thread was stopped inside. */
    public static void atEveryAccess(LongPredicate schedule) {
        long accesses = 0;
        try {
            while (schedule.test(accesses)) {
                accesses++;
            }
        } catch (AssertionError | RuntimeException e) {
            throw new AssertionError("Stopped after " + accesses + " accesses: " + e, e);
        }
        if (accesses == 0) {
            throw new AssertionError("The thread was never stopped");
        }
    }
}
