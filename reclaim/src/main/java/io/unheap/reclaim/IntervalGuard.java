package io.unheap.reclaim;

import io.unheap.memory.Words;
import java.lang.invoke.VarHandle;
import java.util.Arrays;

/**
 * {@link Scheme#INTERVAL}: the two-global-epochs form of interval-based reclamation (Wen and others, 2018). An operation
 * reserves the eras from its start to its latest read. A node lives from its birth era to its retirement, and is freed
 * once that lifetime meets no reservation.
 *
 * <p>Departure: the one-word header has no room for a retirement era, so a node counts as retired at the seal that
 * follows. That is later than the truth, which is safe. A retired node's note is its birth, relative to the seal before
 * it was listed and rounded down, above a bit that says it was retired before that seal.
 */
final class IntervalGuard extends DeferredGuard {
    private static final int MAX_DISTANCE = (1 << 29) - 1;
    private static final int SURVIVOR = 1;

    private final Bag kept;
    private long previousSeal;
    private long lastSeal;
    private int untilNextEra;
    /** Pairs of first and last era, as of the last seal. */
    private long[] reservations = new long[16];

    private int reservationWords;

    IntervalGuard(Core core) {
        super(core, Reads.ERA, core.asymmetric ? Entry.ANNOUNCE : Entry.VIRTUAL);
        this.kept = new Bag(base);
        this.lastSeal = clock.now();
        this.untilNextEra = core.batchNodes;
    }

    @Override
    void onEntry() {
        announce();
        VarHandle.fullFence(); // pairs with Core.reclaimerFence
    }

    @Override
    long protectSlowly(int slot, long link) {
        while (true) {
            long era = extendReach();
            long pointer = Words.getAcquire(link);
            if (clock.now() == era) {
                return pointer;
            }
        }
    }

    private long extendReach() {
        long era = clock.now();
        if (era != reach) {
            reach = era;
            VarHandle.fullFence(); // pairs with Core.reclaimerFence; once an era, so not worth sparing
        }
        return era;
    }

    @Override
    void holdNode(int slot, long node) {
        extendReach();
    }

    @Override
    long newHeader() {
        if (--untilNextEra <= 0) {
            untilNextEra = core.batchNodes;
            clock.advanceFrom(clock.now());
        }
        return clock.now() << 1;
    }

    @Override
    int noteFor(long header) {
        return note(header >>> 1, 0);
    }

    private int note(long birth, int survivor) {
        return (Math.clamp(birth - lastSeal, -MAX_DISTANCE, MAX_DISTANCE) << 1) | survivor;
    }

    @Override
    void seal() {
        disposeReady(); // what is left belongs to the last scan
        young.takeAll(kept);
        VarHandle.fullFence(); // the era must be read after the unlinking stores are visible
        long era = clock.now();
        clock.advanceFrom(era);
        core.reclaimerFence();
        reservationWords = 0;
        for (Guard other : core.roster.all()) {
            if (other.isProtecting()) {
                if (reservationWords == reservations.length) {
                    reservations = Arrays.copyOf(reservations, 2 * reservationWords);
                }
                reservations[reservationWords++] = other.observeAnnounced();
                reservations[reservationWords++] = other.reach;
            }
        }
        // Last, and with no call between them, so that an Error cannot leave nodes to be judged by half a scan.
        ready.takeAll(young);
        previousSeal = lastSeal;
        lastSeal = era;
    }

    @Override
    boolean keepsSealed() {
        return !kept.isEmpty();
    }

    /** A note counts from its own record's last seal, so each is written again. */
    @Override
    void takeGarbageOf(DeferredGuard record) {
        IntervalGuard other = (IntervalGuard) record;
        other.young.takeAll(other.kept);
        while (!other.young.isEmpty()) {
            long node = other.young.poll();
            young.add(node, note(birth(Bag.noteOf(node), other.lastSeal), 0));
        }
    }

    private static long birth(int note, long seal) {
        return note >> 1 == -MAX_DISTANCE ? 0 : seal + (note >> 1);
    }

    @Override
    void dispose(long node) {
        int note = Bag.noteOf(node);
        long birth = birth(note, previousSeal);
        long retirement = (note & SURVIVOR) != 0 ? previousSeal : lastSeal;
        for (int i = 0; i < reservationWords; i += 2) {
            if (reservations[i] <= retirement && birth <= reservations[i + 1]) {
                kept.add(node, note(birth, SURVIVOR));
                return;
            }
        }
        super.dispose(node);
    }
}
