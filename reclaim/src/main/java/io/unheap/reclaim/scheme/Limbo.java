package io.unheap.reclaim.scheme;

import java.lang.invoke.VarHandle;

/**
 * One record's sealed batches, waiting for epochs to pass. A batch is stamped with the <em>global</em> epoch read after
 * its nodes were unlinked, and is safe two epochs later.
 */
final class Limbo {
    private static final int GRACE_EPOCHS = 2;
    private static final int LISTS = GRACE_EPOCHS + 1;

    private final EraClock clock;
    private final RetiredList ready;
    private final RetiredList[] lists = new RetiredList[LISTS];
    private final long[] stamps = new long[LISTS];

    /** Batches that have become safe go to {@code ready}. */
    Limbo(long base, EraClock clock, RetiredList ready) {
        this.clock = clock;
        this.ready = ready;
        for (int i = 0; i < LISTS; i++) {
            lists[i] = new RetiredList(base);
        }
    }

    /** Takes all of a batch, and returns the epoch with which it is stamped. */
    long admit(RetiredList batch) {
        VarHandle.fullFence(); // the stamp must be read after the unlinking stores are visible
        long epoch = clock.now();
        ripenAt(epoch);
        lists[(int) (epoch % LISTS)].takeAll(batch);
        stamps[(int) (epoch % LISTS)] = epoch;
        return epoch;
    }

    /** Hands on the batches that are safe by now. */
    void ripen() {
        ripenAt(clock.now());
    }

    private void ripenAt(long epoch) {
        for (int i = 0; i < LISTS; i++) {
            if (stamps[i] + GRACE_EPOCHS <= epoch) {
                ready.takeAll(lists[i]);
            }
        }
    }

    boolean isEmpty() {
        for (RetiredList list : lists) {
            if (!list.isEmpty()) {
                return false;
            }
        }
        return true;
    }

    /** Takes another record's batches. Two that are joined wait for the later stamp. */
    void takeAll(Limbo other) {
        for (int i = 0; i < LISTS; i++) {
            stamps[i] = Math.max(stamps[i], other.stamps[i]);
            lists[i].takeAll(other.lists[i]);
        }
    }
}
