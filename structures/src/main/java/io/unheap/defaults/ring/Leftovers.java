package io.unheap.defaults.ring;

import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The writes to a ring's memory that threads owe, because an {@code Error} stopped them. Other threads would wait for those
 * writes for ever, so they make them instead.
 *
 * <p>After a stack overflow a thread can call no method, and every write to native memory is a call. It can still enter a
 * monitor, make an array and set a field. So the handler itself leaves a note, with these statements:
 *
 * <pre>{@code
 * synchronized (leftovers) {
 *     while (true) {
 *         try {
 *             leftovers.owed++;
 *             leftovers.notes = new Object[] {note, leftovers.notes};
 *             break;
 *         } catch (StackOverflowError onEntry) {
 *         }
 *     }
 * }
 * }</pre>
 *
 * The loop is there because HotSpot's interpreter checks the stack once more after it has taken a monitor. It throws at the
 * block's first instruction, with the monitor held, so the {@code try} must come first. The second pass cannot overflow.
 */
final class Leftovers {
    /** How many notes are outstanding. It is read racily, by loops that also read a volatile field. */
    int owed;

    /** The latest note, a {@code long[]}, and then the array of the one before. */
    @Nullable
    Object @Nullable [] notes;

    private final Consumer<long[]> writer;

    /** {@code writer} makes the writes that a note stands for. If it throws, it gets the same note again. */
    Leftovers(Consumer<long[]> writer) {
        this.writer = writer;
    }

    /** Makes the writes that are owed, if any. The caller is inside the ring's gate. */
    void settle() {
        if (owed != 0) {
            settleAll();
        }
    }

    private synchronized void settleAll() {
        while (notes != null) {
            writer.accept((long[]) Objects.requireNonNull(notes[0]));
            notes = (Object[]) notes[1];
            owed--;
        }
        if (owed != 0) { // the heap had no room for a note either
            throw new IllegalStateException("This ring is unusable: an Error stopped a call that others must wait for");
        }
    }
}
