package io.unheap.explorer;

import static io.unheap.explorer.Contents.NONE;

import io.unheap.collections.LongCounters;
import java.util.HashSet;
import java.util.Set;

/**
 * Counters to which every addition brings a bit of its own, so that a sum says which additions it has. Adding, removing and
 * draining a key are atomic, so none is lost or doubled. A sum may have any of the additions that run beside it.
 */
public final class CountersModel implements Model<LongCounters> {
    private static final long USABLE_BITS = Long.MAX_VALUE;

    /** The bits that the present history adds. */
    private long added;

    @Override
    public Contents contents(LongCounters counters) {
        added = 0;
        return Contents.of(counters::forEach);
    }

    @Override
    public Call next(LongCounters counters, Dice dice) {
        long key = dice.key();
        long before = sum(dice.start(), key);
        long free = USABLE_BITS & ~(added | before);
        int choice = dice.roll(10);
        if (choice < 6 && free != 0) {
            // A high bit does not fit a tally, or even a stripe.
            long bit = dice.oneIn(16) ? Long.highestOneBit(free) : Long.lowestOneBit(free);
            added |= bit;
            return new Call("add", key, bit).doing(call -> {
                counters.add(key, bit);
                call.saw(0, (now, unused) -> now.with(key, sum(now, key) + bit));
            });
        }
        if (choice < 8) {
            return new Call("sum", key).doing(call -> sawSum(call, key, before, counters.sum(key)));
        }
        return choice == 8
                ? new Call("remove", key).atomic(() -> counters.remove(key), removal(key))
                : drain(counters, dice.keys());
    }

    private void sawSum(Call call, long key, long before, long sum) {
        sawBits(call, key, sum, before);
        sawBits(call, key, sum, ~(added | before));
        for (long rest = added & ~before; rest != 0; rest &= rest - 1) {
            sawBits(call, key, sum, Long.lowestOneBit(rest));
        }
    }

    private static void sawBits(Call call, long key, long sum, long bits) {
        call.saw(sum & bits, (now, found) -> (sum(now, key) & bits) == found ? now : null);
    }

    private static Call drain(LongCounters counters, long[] keys) {
        return new Call("drain").doing(call -> {
            Set<Long> passed = new HashSet<>();
            counters.drain((key, sum) -> {
                if (!passed.add(key)) {
                    throw new AssertionError("drain passed " + key + " twice");
                }
                call.thenSaw(sum, removal(key));
            });
            for (long key : keys) {
                if (!passed.contains(key)) {
                    call.saw(NONE, Keyed.valueOf(key));
                }
            }
        });
    }

    private static Call.Rule removal(long key) {
        return (now, found) -> found == sum(now, key) ? now.with(key, NONE) : null;
    }

    private static long sum(Contents now, long key) {
        return now.get(key) == NONE ? 0 : now.get(key);
    }
}
