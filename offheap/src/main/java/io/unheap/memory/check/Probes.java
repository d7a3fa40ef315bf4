package io.unheap.memory.check;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Process-wide hooks by which tests freeze a thread or fail an allocation. They fire in checked mode only. */
public final class Probes {
    private static volatile @Nullable Runnable access;
    private static volatile @Nullable Runnable touch;
    private static volatile @Nullable BooleanSupplier allocationFault;

    private Probes() {}

    /** Runs {@code hook} on the accessing thread before every word access; null removes it. */
    public static void onAccess(@Nullable Runnable hook) {
        access = hook;
    }

    /** As {@link #onAccess}, for the unchecked reads that are validated afterwards. */
    public static void onTouch(@Nullable Runnable hook) {
        touch = hook;
    }

    /** Runs the hook of {@link #onTouch}. */
    public static void beforeTouch() {
        run(touch);
    }

    /** Asks {@code hook} before every allocation whether it should fail; null removes it. */
    public static void failAllocations(@Nullable BooleanSupplier hook) {
        allocationFault = hook;
    }

    /** Returns whether the allocation about to be made should fail. */
    public static boolean allocationFails() {
        if (!Shadow.ENABLED) {
            return false;
        }
        BooleanSupplier hook = allocationFault;
        return hook != null && hook.getAsBoolean();
    }

    static void beforeAccess() {
        run(access);
    }

    private static void run(@Nullable Runnable hook) {
        if (hook != null) {
            hook.run();
        }
    }
}
