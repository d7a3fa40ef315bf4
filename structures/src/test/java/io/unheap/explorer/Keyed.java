package io.unheap.explorer;

import static io.unheap.explorer.Call.bit;
import static io.unheap.explorer.Contents.NONE;

import io.unheap.collections.EntryConsumer;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.function.LongSupplier;
import java.util.function.LongUnaryOperator;

/** The rules that maps and sets share. A function here takes a key's old value, which is {@code NONE} if it is absent. */
public final class Keyed {
    private Keyed() {}

    /** A call on one key, with the result and the new value that follow from the old value. */
    public static Call update(
            Call call, long key, LongSupplier action, LongUnaryOperator result, LongUnaryOperator next) {
        return call.atomic(action, (now, found) -> {
            long old = now.get(key);
            return found == result.applyAsLong(old) ? now.with(key, next.applyAsLong(old)) : null;
        });
    }

    /** A call that sets a key to {@code value}, or removes it, if its old value passes a test; and says whether it did. */
    public static Call updateIf(Call call, long key, BooleanSupplier action, LongPredicate test, long value) {
        return update(
                call,
                key,
                () -> bit(action.getAsBoolean()),
                old -> bit(test.test(old)),
                old -> test.test(old) ? value : old);
    }

    /** A call that sets a key's value, and says whether the key is new. */
    public static Call put(long key, long value, BooleanSupplier action) {
        return update(
                new Call("put", key, value),
                key,
                () -> bit(action.getAsBoolean()),
                old -> bit(old == NONE),
                old -> value);
    }

    public static Call putIfAbsent(long key, long value, BooleanSupplier action) {
        return updateIf(new Call("putIfAbsent", key, value), key, action, old -> old == NONE, value);
    }

    public static Call remove(long key, BooleanSupplier action) {
        return updateIf(new Call("remove", key), key, action, old -> old != NONE, NONE);
    }

    /** A call that returns a key's value. */
    public static Call get(String name, long key, LongSupplier action) {
        return new Call(name, key).atomic(action, valueOf(key)).lookup();
    }

    public static Call contains(long key, BooleanSupplier action) {
        return update(
                        new Call("contains", key),
                        key,
                        () -> bit(action.getAsBoolean()),
                        old -> bit(old != NONE),
                        old -> old)
                .lookup();
    }

    /** The rule for reading a key's value. */
    public static Call.Rule valueOf(long key) {
        return (now, found) -> now.get(key) == found ? now : null;
    }

    /** A weakly consistent scan of every entry. */
    public static Call scanAll(String name, Dice dice, Consumer<EntryConsumer> scan) {
        Contents start = dice.start();
        long[] keys = dice.keys();
        return new Call(name)
                .doing(call -> sawRange(call, start, keys, Contents.of(scan), Long.MIN_VALUE, Long.MAX_VALUE));
    }

    /**
     * Reports what a scan saw from {@code low} to {@code high}. It has seen no key twice, each of the scenario's
     * {@code keys} as it was at some moment of the call, and every other key as it was at the start.
     */
    static void sawRange(Call call, Contents start, long[] keys, Contents seen, long low, long high) {
        for (int i = 0; i < seen.size(); i++) {
            long key = seen.key(i);
            if (key < low || key > high || key == seen.key(i - 1)) {
                throw new AssertionError(call + " passed " + key + " twice or out of its range");
            }
            if (Arrays.binarySearch(keys, key) < 0 && start.get(key) != seen.value(i)) {
                throw new AssertionError(call + " made up " + key + "=" + seen.value(i));
            }
        }
        for (int i = start.ceiling(low); i < start.size() && start.key(i) <= high; i++) {
            if (Arrays.binarySearch(keys, start.key(i)) < 0 && seen.get(start.key(i)) == NONE) {
                throw new AssertionError(call + " missed " + start.key(i) + ", which was there throughout");
            }
        }
        for (long key : keys) {
            if (key >= low && key <= high) {
                call.saw(seen.get(key), valueOf(key));
            }
        }
    }
}
