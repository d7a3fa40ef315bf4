package io.unheap.collections;

import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The compute functions that are running now, so that a view can refuse one that writes its own key. Such a write would
 * spoil the function's own attempt each time, and nothing in the map tells it from another thread's.
 *
 * <p>The list is shared by all views, since a map has any number of them. It is striped by thread, and a stripe is an
 * array that is copied on each change, or null if empty. Nothing stays in it once a function has returned.
 */
final class Remappings {
    private static final int STRIPES = 256;
    /** Keeps each stripe on a cache line of its own. */
    private static final int SPACING = 16;

    private static final AtomicReferenceArray<Call @Nullable []> RUNNING =
            new AtomicReferenceArray<>(STRIPES * SPACING);

    private Remappings() {}

    private static final class Call {
        final Thread thread = Thread.currentThread();
        final NativeCollection map;
        final Object key;
        /** Its own thread always sees the truth. Another may keep an ended call in the stripe a little longer. */
        boolean ended;

        Call(NativeCollection map, Object key) {
            this.map = map;
            this.key = key;
        }
    }

    /** Runs a function that must not write {@code key}, which is a {@code Long} or a {@code byte[]}. */
    static <V> @Nullable V run(NativeCollection map, Object key, Supplier<@Nullable V> function) {
        Call call = new Call(map, key);
        try {
            update(call);
            return function.get();
        } finally {
            call.ended = true; // holds even if a stack overflow prevents the update
            update(null);
        }
    }

    /** Throws if this thread is in a function for {@code key}, or for any key of the map if that is null. */
    static void checkWrite(NativeCollection map, @Nullable Object key) {
        Call[] calls = RUNNING.get(stripe());
        if (calls == null) {
            return;
        }
        for (Call call : calls) {
            if (call.thread.equals(Thread.currentThread())
                    && !call.ended
                    && call.map == map
                    && (key == null || Objects.deepEquals(call.key, key))) {
                throw new IllegalStateException("Recursive update: a compute function must not write its own key");
            }
        }
    }

    /** Drops the ended calls from this thread's stripe, and adds one if given. */
    private static void update(@Nullable Call added) {
        int stripe = stripe();
        Call[] calls;
        do {
            calls = RUNNING.get(stripe);
        } while (!RUNNING.compareAndSet(stripe, calls, updated(calls, added)));
    }

    private static Call @Nullable [] updated(Call @Nullable [] calls, @Nullable Call added) {
        if (calls == null || (calls.length == 1 && calls[0].ended)) {
            return added == null ? null : new Call[] {added};
        }
        Call[] kept = new Call[calls.length + 1];
        int count = 0;
        for (Call call : calls) {
            if (!call.ended) {
                kept[count++] = call;
            }
        }
        if (added != null) {
            kept[count++] = added;
        }
        return count == 0 ? null : Arrays.copyOf(kept, count);
    }

    private static int stripe() {
        return ((int) Thread.currentThread().threadId() & (STRIPES - 1)) * SPACING;
    }
}
