package io.unheap.reclaim;

/**
 * {@link Scheme#QSBR}: the fuzzy barrier of Hart and others (2007). A thread that is online lingers for good, and
 * reports a quiescent state, by announcing the epoch, once in a set number of operations. Only coming online costs a
 * fence, so advancing needs no barrier. A thread that was offline comes online with its next operation.
 */
final class QuiescentGuard extends EpochGuard {
    private int untilQuiescent;

    QuiescentGuard(Core core) {
        super(core, Entry.VIRTUAL);
    }

    @Override
    void onEntry() {
        if (!lingering) {
            untilQuiescent = core.quiescentPeriod;
            linger();
            exitWork |= host != null; // an annex goes offline after each call, since its thread may never use it again
        } else if (--untilQuiescent <= 0) {
            untilQuiescent = core.quiescentPeriod;
            announce();
        }
    }

    @Override
    void dropProtections() {
        untilQuiescent = 0;
    }

    @Override
    boolean mayAdvance(long epoch) {
        return allHaveAnnounced(epoch);
    }
}
