package io.unheap.explorer;

import io.unheap.explorer.Call.Rule;
import java.util.PrimitiveIterator;

/** The rules that queues, stacks and deques share. Each acts at the front or at the back. */
public final class Lined {
    public static final boolean FRONT = true;
    public static final boolean BACK = false;

    private Lined() {}

    /** The result is 1 if the value was added, which it must be unless the collection holds {@code capacity}. */
    public static Rule add(boolean front, long value, long capacity) {
        return (now, added) -> added != Call.bit(now.size() < capacity)
                ? null
                : added == 0 ? now : now.inserting(front ? 0 : now.size(), 0, value);
    }

    /** The result is the value that was removed. */
    public static Rule take(boolean front) {
        return (now, value) -> value == now.value(end(now, front)) ? now.without(end(now, front)) : null;
    }

    public static Rule peek(boolean front) {
        return (now, value) -> value == now.value(end(now, front)) ? now : null;
    }

    private static int end(Contents now, boolean front) {
        return front ? 0 : now.size() - 1;
    }

    public static Contents contents(PrimitiveIterator.OfLong values) {
        return Contents.of(entries -> values.forEachRemaining((long value) -> entries.accept(0, value)));
    }

    /** Returns whether the next call should add, which is less likely the more there is: races gather at the empty end. */
    public static boolean shouldAdd(Dice dice) {
        return dice.roll(10) < (dice.start().size() < 3 ? 5 : 3);
    }
}
