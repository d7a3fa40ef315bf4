package io.unheap.reclaim.scheme;

import io.unheap.reclaim.presence.Participant;
import io.unheap.reclaim.scheme.FastPaths.Entry;
import io.unheap.reclaim.scheme.FastPaths.Links;
import io.unheap.reclaim.scheme.FastPaths.Reads;

/**
 * QSBR: the fuzzy barrier of Hart and others (2007). A thread that is online lingers for good, and reports a quiescent
 * state, by announcing the epoch, once in a set number of operations. Only coming online costs a fence, so advancing
 * needs no barrier. A thread that was offline comes online with its next operation.
 */
public final class QuiescentReclaimer extends DeferredReclaimer {
    private final Epochs epochs;
    private final Reservation reservation;
    private final Limbo limbo;
    private final int period;
    private int untilQuiescent;

    private QuiescentReclaimer(Participant record, SchemeSetup setup, Epochs epochs) {
        super(record, setup);
        this.epochs = epochs;
        this.reservation = new Reservation(epochs.clock);
        this.limbo = new Limbo(base, epochs.clock, ready);
        this.period = setup.quiescentPeriod();
    }

    public static InstalledScheme install(SchemeSetup setup) {
        Epochs epochs = new Epochs(setup);
        return new InstalledScheme(record -> new QuiescentReclaimer(record, setup, epochs), epochs::stalledThread);
    }

    @Override
    public FastPaths fastPaths() {
        return new FastPaths(Reads.PLAIN, Entry.VIRTUAL, Links.PLAIN);
    }

    @Override
    public boolean coversUnlinked() {
        return true;
    }

    @Override
    public Reservation reservation() {
        return reservation;
    }

    @Override
    public void onEntry() {
        if (!reservation.isLingering()) {
            untilQuiescent = period;
            reservation.linger();
            exitWork |= record.isAnnex(); // it goes offline after each call, since its thread may never use it again
        } else if (--untilQuiescent <= 0) {
            untilQuiescent = period;
            reservation.announce();
        }
    }

    @Override
    public void dropProtections() {
        untilQuiescent = 0;
    }

    @Override
    public void rest() {
        reservation.stopLingering();
    }

    @Override
    void seal() {
        long epoch = limbo.admit(young);
        if (epochs.allHaveAnnounced(epoch)) {
            epochs.clock.advanceFrom(epoch);
        }
        limbo.ripen();
    }

    @Override
    boolean keepsSealed() {
        return !limbo.isEmpty();
    }

    @Override
    void takeGarbageOf(DeferredReclaimer other) {
        young.takeAll(other.young);
        limbo.takeAll(((QuiescentReclaimer) other).limbo);
    }
}
