package io.unheap.reclaim.scheme;

import io.unheap.memory.Words;
import io.unheap.reclaim.presence.Participant;
import io.unheap.reclaim.scheme.FastPaths.Entry;
import io.unheap.reclaim.scheme.FastPaths.Links;
import io.unheap.reclaim.scheme.FastPaths.Reads;
import java.lang.invoke.VarHandle;
import java.util.Arrays;

/**
 * The two-global-epochs form of interval-based reclamation (Wen and others, 2018). An operation
 * reserves the eras from its start to its latest read. A node lives from its birth era to its retirement, and is freed
 * once that lifetime meets no reservation.
 *
 * <p>Departure: the one-word header has no room for a retirement era, so a node counts as retired at the seal that
 * follows. That is later than the truth, which is safe. A retired node's note is its birth, relative to the seal before
 * it was listed and rounded down, above a bit that says it was retired before that seal.
 */
public final class IntervalReclaimer extends DeferredReclaimer {
    private static final int MAX_DISTANCE = (1 << 29) - 1;
    private static final int SURVIVOR = 1;

    private final EraClock clock;
    private final Reservation reservation;
    private final boolean asymmetric;
    private final ScanFence scanFence;
    /** How many nodes this record makes before it advances the era. */
    private final int nodesPerEra;
    /** Sealed nodes whose lifetimes met a reservation. */
    private final RetiredList kept;

    private long previousSeal;
    private long lastSeal;
    private int untilNextEra;
    /** Pairs of first and last era, as of the last seal. */
    private long[] reservations = new long[16];

    private int reservationWords;

    private IntervalReclaimer(Participant record, SchemeSetup setup, EraClock clock) {
        super(record, setup);
        this.clock = clock;
        this.reservation = new Reservation(clock);
        this.asymmetric = setup.asymmetric();
        this.scanFence = new ScanFence(roster, asymmetric);
        this.nodesPerEra = setup.batchNodes();
        this.kept = new RetiredList(base);
        this.lastSeal = clock.now();
        this.untilNextEra = nodesPerEra;
    }

    public static InstalledScheme install(SchemeSetup setup) {
        EraClock clock = new EraClock();
        return new InstalledScheme(record -> new IntervalReclaimer(record, setup, clock));
    }

    @Override
    public FastPaths fastPaths() {
        return new FastPaths(Reads.ERA, asymmetric ? Entry.ANNOUNCE : Entry.VIRTUAL, Links.PLAIN);
    }

    @Override
    public boolean coversUnlinked() {
        return false;
    }

    @Override
    public Reservation reservation() {
        return reservation;
    }

    @Override
    public void onEntry() {
        reservation.announce();
        if (!asymmetric) {
            VarHandle.fullFence(); // pairs with ScanFence
        }
    }

    @Override
    public long protect(int slot, long link) {
        while (true) {
            long era = reservation.extend();
            long pointer = Words.getAcquire(link);
            if (clock.now() == era) {
                return pointer;
            }
        }
    }

    @Override
    public void hold(int slot, long node) {
        reservation.extend();
    }

    @Override
    public boolean tryPin(int slot, long node) {
        long last = reservation.last();
        return reservation.extend() == last;
    }

    @Override
    long newHeader() {
        if (--untilNextEra <= 0) {
            untilNextEra = nodesPerEra;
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
        scanFence.run();
        reservationWords = 0;
        for (Participant other : roster.all()) {
            if (other.isProtecting()) {
                if (reservationWords == reservations.length) {
                    reservations = Arrays.copyOf(reservations, 2 * reservationWords);
                }
                Reservation theirs = Reclaimer.of(other).reservation();
                reservations[reservationWords++] = theirs.observeFirst();
                reservations[reservationWords++] = theirs.last();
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
    void takeGarbageOf(DeferredReclaimer giver) {
        IntervalReclaimer other = (IntervalReclaimer) giver;
        other.young.takeAll(other.kept);
        while (!other.young.isEmpty()) {
            long node = other.young.poll();
            young.add(node, note(birth(RetiredList.noteOf(node), other.lastSeal), 0));
        }
    }

    private static long birth(int note, long seal) {
        return note >> 1 == -MAX_DISTANCE ? 0 : seal + (note >> 1);
    }

    @Override
    void dispose(long node) {
        int note = RetiredList.noteOf(node);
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
