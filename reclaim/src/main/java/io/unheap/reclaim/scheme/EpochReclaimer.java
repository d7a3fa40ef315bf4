package io.unheap.reclaim.scheme;

import io.unheap.reclaim.presence.Participant;
import io.unheap.reclaim.scheme.FastPaths.Entry;
import io.unheap.reclaim.scheme.FastPaths.Links;
import io.unheap.reclaim.scheme.FastPaths.Reads;
import java.lang.invoke.VarHandle;

/**
 * Epochs, as Hart and others (2007) describe them. An operation announces the global epoch, which advances once every
 * thread inside an operation has announced it. A sealed batch waits in {@link Limbo} for two advances.
 *
 * <p>Inside a scope the record lingers: it counts as inside between operations too, so entering needs no fence. That is
 * the paper's NEBR.
 */
public final class EpochReclaimer extends DeferredReclaimer {
    private final Epochs epochs;
    private final Reservation reservation;
    private final Limbo limbo;
    private final ScanFence scanFence;
    private final boolean asymmetric;
    /** How many scopes are open. */
    private int scopes;

    private EpochReclaimer(Participant record, SchemeSetup setup, Epochs epochs) {
        super(record, setup);
        this.epochs = epochs;
        this.reservation = new Reservation(epochs.clock);
        this.limbo = new Limbo(base, epochs.clock, ready);
        this.asymmetric = setup.asymmetric();
        this.scanFence = new ScanFence(roster, asymmetric);
    }

    public static InstalledScheme install(SchemeSetup setup) {
        Epochs epochs = new Epochs(setup);
        return new InstalledScheme(record -> new EpochReclaimer(record, setup, epochs), epochs::stalledThread);
    }

    @Override
    public FastPaths fastPaths() {
        return new FastPaths(Reads.PLAIN, asymmetric ? Entry.ANNOUNCE : Entry.VIRTUAL, Links.PLAIN);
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
        if (asymmetric || reservation.isLingering()) {
            reservation.announce();
        } else if (scopes > 0) {
            reservation.linger();
        } else {
            reservation.announce();
            VarHandle.fullFence(); // pairs with ScanFence
        }
    }

    @Override
    public void rest() {
        reservation.stopLingering();
    }

    @Override
    void seal() {
        long epoch = limbo.admit(young);
        // It looks once before the fence, so that a stalled thread does not cost a barrier for each batch.
        if (epochs.allHaveAnnounced(epoch)) {
            scanFence.run();
            if (epochs.allHaveAnnounced(epoch)) {
                epochs.clock.advanceFrom(epoch);
            }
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
        limbo.takeAll(((EpochReclaimer) other).limbo);
    }

    @Override
    public boolean openScope() {
        scopes++;
        reservation.linger();
        return true;
    }

    @Override
    public boolean closeScope() {
        return --scopes == 0;
    }

    @Override
    public boolean isInScope() {
        return scopes > 0;
    }

    @Override
    public void forgetScopes() {
        scopes = 0;
    }
}
