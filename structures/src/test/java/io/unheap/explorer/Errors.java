package io.unheap.explorer;

import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What {@link ErrorPoints} makes the library call: it counts steps, and throws an {@code Error} at a chosen one.
 *
 * <p>An {@code Error} at two calls in a row has the same outcome if nothing was written and no handler came or went in
 * between. Such calls count as one step.
 */
public final class Errors {
    /** Flag of a site: it runs code that writes, and that has no hooks to say so. */
    static final int WRITES = 1;

    /** Flag of a site: its method has a handler, which may depend on the method's variables. */
    static final int HANDLED = 2;

    /** Flag of a site: it lies in a structure, and not in a scheme or the allocator. */
    static final int IN_STRUCTURE = 4;

    /** Flag of a site: it makes an array, which takes no stack. */
    static final int ARRAY = 8;

    /** So many calls in one operation mean that it will never end. */
    private static final int HOPELESS = 3_000_000;

    /** What becomes of the clean-up that follows the first {@code Error}. */
    enum Cleanup {
        /** It runs, as after the heap was full for a moment. */
        RUNS,
        /** One of its first calls fails too. */
        STUMBLES,
        /** Every call fails, as when the stack has no room left. */
        FAILS
    }

    private static boolean armed;
    private static boolean changed;
    private static int calls;
    private static int stepsLeft;
    private static int callsUntilSecond;
    private static int structureSite;
    private static int lastCounted;
    private static Cleanup cleanup = Cleanup.RUNS;
    private static @Nullable LongConsumer listener;
    private static String lastInStructure = "";
    private static @Nullable String thrownAt;

    private Errors() {}

    /**
     * Runs an operation and tells {@code steps} of each step. The high half of a step's name is the last site passed in a
     * structure. The low half is the step's own site, or 0 for the first step since that one.
     */
    static void trace(Runnable operation, LongConsumer steps) {
        listener = steps;
        try {
            failAt(Integer.MAX_VALUE, Cleanup.RUNS, 0, operation);
        } finally {
            listener = null;
        }
    }

    /** Runs an operation with an {@code Error} at a step, counted from 0. Returns where that was, or null if nowhere. */
    static @Nullable String failAt(int step, Cleanup then, int callsUntilStumble, Runnable operation) {
        stepsLeft = step;
        cleanup = then;
        callsUntilSecond = callsUntilStumble;
        thrownAt = null;
        changed = true;
        structureSite = 0;
        lastCounted = 0;
        armed = true;
        try {
            requireEnd(operation);
        } catch (Hooks.Injected error) {
            return thrownAt;
        } finally {
            armed = false;
        }
        return thrownAt; // a clean-up after the caller's own exception may absorb the Error
    }

    /** Runs an operation, and fails if it does not end. */
    static void requireEnd(Runnable operation) {
        calls = 0;
        try {
            operation.run();
        } finally {
            calls = 0;
        }
    }

    /** Comes before a write to a field or an array, and before a return from a method that has a handler. */
    public static void change() {
        changed = true;
    }

    /** Comes before a call or an allocation. */
    public static void before(int site, int flags, String what) {
        if (++calls > HOPELESS) {
            calls = 0;
            throw new AssertionError("A call never ends: it is still at " + what);
        }
        if (armed) {
            step(site, flags, what);
        }
    }

    private static void step(int site, int flags, String what) {
        if (thrownAt != null) {
            if (cleanup == Cleanup.FAILS
                    ? (flags & ARRAY) == 0
                    : cleanup == Cleanup.STUMBLES && (flags & ARRAY) == 0 && callsUntilSecond-- == 0) {
                throw new Hooks.Injected(what);
            }
            return;
        }
        if ((flags & IN_STRUCTURE) != 0) {
            structureSite = site;
            lastInStructure = what;
        }
        if (changed || (flags & HANDLED) != 0) {
            if (listener != null) {
                long own = structureSite == lastCounted ? Integer.toUnsignedLong(site) : 0;
                listener.accept((long) structureSite << Integer.SIZE | own);
            }
            lastCounted = structureSite;
            if (stepsLeft-- == 0) {
                thrownAt = (flags & IN_STRUCTURE) != 0 ? what : what + ", after " + lastInStructure;
                throw new Hooks.Injected(what);
            }
        }
        changed = (flags & WRITES) != 0;
    }
}
