package io.unheap.reclaim;

import java.lang.invoke.VarHandle;

/**
 * {@link Scheme#EPOCH}, as Hart and others (2007) describe it. An operation announces the global epoch, which advances
 * once every thread inside an operation has announced it. A batch is stamped with the <em>global</em> epoch read after
 * its nodes were unlinked, and is safe two epochs later.
 *
 * <p>Inside a {@link Scope} the record lingers: it counts as inside between operations too, so entering needs no fence.
 * That is the paper's NEBR.
 */
class EpochGuard extends DeferredGuard {
    private static final int GRACE_EPOCHS = 2;
    private static final int BAGS = GRACE_EPOCHS + 1;

    /** Whether the record holds the epoch back even outside an operation. */
    volatile boolean lingering;
    /** How many scopes are open. */
    int scopes;

    private final Bag[] limbo = new Bag[BAGS];
    private final long[] stamps = new long[BAGS];

    EpochGuard(Core core) {
        this(core, core.asymmetric ? Entry.ANNOUNCE : Entry.VIRTUAL);
    }

    EpochGuard(Core core, Entry entry) {
        super(core, Reads.PLAIN, entry);
        for (int i = 0; i < BAGS; i++) {
            limbo[i] = new Bag(base);
        }
    }

    @Override
    void onEntry() {
        if (lingering) {
            announce();
        } else if (scopes > 0) {
            linger();
        } else {
            announce();
            VarHandle.fullFence(); // pairs with Core.reclaimerFence
        }
    }

    final void linger() {
        announce();
        lingering = true;
        VarHandle.fullFence(); // pairs with the fence in seal
    }

    @Override
    final void rest() {
        if (lingering) {
            lingering = false;
        }
    }

    /** Returns whether this record keeps the clock from leaving {@code epoch}. */
    final boolean holdsBack(long epoch) {
        return (isProtecting() || lingering) && observeAnnounced() < epoch;
    }

    @Override
    final void seal() {
        VarHandle.fullFence(); // the stamp must be read after the unlinking stores are visible
        long epoch = clock.now();
        ripen(epoch);
        limbo[(int) (epoch % BAGS)].takeAll(young);
        stamps[(int) (epoch % BAGS)] = epoch;
        if (mayAdvance(epoch)) {
            clock.advanceFrom(epoch);
        }
        ripen(clock.now());
    }

    @Override
    final boolean keepsSealed() {
        for (Bag bag : limbo) {
            if (!bag.isEmpty()) {
                return true;
            }
        }
        return false;
    }

    @Override
    final void takeGarbageOf(DeferredGuard record) {
        EpochGuard other = (EpochGuard) record;
        young.takeAll(other.young);
        for (int i = 0; i < BAGS; i++) {
            stamps[i] = Math.max(stamps[i], other.stamps[i]);
            limbo[i].takeAll(other.limbo[i]);
        }
    }

    @Override
    final boolean isInScope() {
        return scopes > 0;
    }

    @Override
    final void forgetScopes() {
        scopes = 0;
    }

    private void ripen(long epoch) {
        for (int i = 0; i < BAGS; i++) {
            if (stamps[i] + GRACE_EPOCHS <= epoch) {
                ready.takeAll(limbo[i]);
            }
        }
    }

    /** Looks once before the fence, so that a stalled thread does not cost a barrier for each batch. */
    boolean mayAdvance(long epoch) {
        if (!allHaveAnnounced(epoch)) {
            return false;
        }
        core.reclaimerFence();
        return allHaveAnnounced(epoch);
    }

    final boolean allHaveAnnounced(long epoch) {
        for (Guard guard : core.roster.all()) {
            EpochGuard other = (EpochGuard) guard;
            if (other.holdsBack(epoch) && !core.stalls.tryToClear(other, epoch)) {
                return false;
            }
        }
        return true;
    }
}
