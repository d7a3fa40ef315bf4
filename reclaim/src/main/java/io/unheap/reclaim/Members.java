package io.unheap.reclaim;

import java.util.Arrays;
import java.util.BitSet;

/**
 * A {@link Roster} at one moment. It never changes: the roster swaps in the next by CAS. So a record's byte counts are
 * summed exactly once, and what was written under a {@linkplain Guard#number() number} happens before its reuse.
 */
final class Members {
    final Guard[] all;
    final Guard[] spares;
    private final BitSet numbers;
    private final Bytes ofRemoved;

    /** Sums of the records' byte counts. */
    record Bytes(long allocated, long discarded, long retired, long reclaimed) {
        Bytes plus(Guard guard) {
            return new Bytes(
                    allocated + guard.allocatedBytes,
                    discarded + guard.discardedBytes,
                    retired + guard.retiredBytes,
                    reclaimed + guard.reclaimedBytes);
        }
    }

    Members() {
        this(new Guard[0], new Guard[0], new BitSet(), new Bytes(0, 0, 0, 0));
    }

    private Members(Guard[] all, Guard[] spares, BitSet numbers, Bytes ofRemoved) {
        this.all = all;
        this.spares = spares;
        this.numbers = numbers;
        this.ofRemoved = ofRemoved;
    }

    int lowestFreeNumber() {
        return numbers.nextClearBit(0);
    }

    Members with(Guard guard) {
        BitSet taken = copyOfNumbers();
        taken.set(guard.number);
        return new Members(
                append(all, guard),
                guard.hasSignal(Participant.SPARE) ? append(spares, guard) : spares,
                taken,
                ofRemoved);
    }

    Members withNumberMoved(int from, int to) {
        BitSet taken = copyOfNumbers();
        taken.clear(from);
        taken.set(to);
        return new Members(all, spares, taken, ofRemoved);
    }

    Members withoutRemoved() {
        Guard[] left = new Guard[all.length];
        Guard[] sparesLeft = new Guard[spares.length];
        int count = 0;
        int spareCount = 0;
        BitSet taken = copyOfNumbers();
        Bytes bytes = ofRemoved;
        for (Guard guard : all) {
            if (guard.hasSignal(Participant.REMOVED)) {
                taken.clear(guard.number);
                bytes = bytes.plus(guard);
            } else {
                left[count++] = guard;
                if (guard.hasSignal(Participant.SPARE)) {
                    sparesLeft[spareCount++] = guard;
                }
            }
        }
        return new Members(Arrays.copyOf(left, count), Arrays.copyOf(sparesLeft, spareCount), taken, bytes);
    }

    /** Sums the counts of every record that there has been. */
    Bytes bytes() {
        Bytes bytes = ofRemoved;
        for (Guard guard : all) {
            bytes = bytes.plus(guard);
        }
        return bytes;
    }

    /** Returns the bytes retired and not yet freed, without using the heap. */
    long garbage() {
        long garbage = ofRemoved.retired() - ofRemoved.reclaimed();
        for (Guard guard : all) {
            garbage += guard.retiredBytes - guard.reclaimedBytes;
        }
        return garbage;
    }

    /** {@link BitSet#clone()} may write to the original, which other threads are reading. */
    private BitSet copyOfNumbers() {
        BitSet copy = new BitSet();
        copy.or(numbers);
        return copy;
    }

    private static Guard[] append(Guard[] guards, Guard guard) {
        Guard[] longer = Arrays.copyOf(guards, guards.length + 1);
        longer[guards.length] = guard;
        return longer;
    }
}
