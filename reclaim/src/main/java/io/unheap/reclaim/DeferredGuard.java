package io.unheap.reclaim;

import io.unheap.memory.Words;
import io.unheap.memory.check.MemoryViolation;
import io.unheap.memory.check.Shadow;

/**
 * What hazard pointers, epochs, quiescent states and intervals share: retired nodes gather in a batch, the scheme
 * {@linkplain #seal() seals} a full batch by looking at the other threads, and each later retirement frees one or two of the
 * nodes found ready.
 *
 * <p>Sealing waits for the end of the operation, when the thread's own protections are out of the way and it holds no
 * lock. Only an operation that retires a second batch's worth seals on the spot.
 */
abstract class DeferredGuard extends Guard {
    private static final int FIRST_RETRY_DELAY = 16;
    private static final int LAST_RETRY_DELAY = 1 << 16;

    /** Retired since the last seal. */
    final Bag young;
    /** Sealed, and to be passed to {@link #dispose}. */
    final Bag ready;

    private int youngNodes;
    private long youngBytes;
    /** While a node as large as a whole batch waits: the operations between attempts to free it. Otherwise 0. */
    private int retryDelay;

    private int retryCountdown;

    DeferredGuard(Core core, Reads reads, Entry entry) {
        super(core, reads, entry);
        this.young = new Bag(base);
        this.ready = new Bag(base);
    }

    /** Empties {@link #young}, and moves to {@link #ready} whatever has become ready. */
    abstract void seal();

    /** Returns whether sealed nodes wait that are not ready. */
    abstract boolean keepsSealed();

    /** Takes every node of a record that has none ready. */
    abstract void takeGarbageOf(DeferredGuard other);

    /** Frees a ready node, or keeps it for a later seal. */
    void dispose(long node) {
        reclaimedBytes += cache.free(node);
    }

    /** Returns the note to store with a node being retired. */
    int noteFor(long header) {
        return 0;
    }

    @Override
    final void retireNode(long node) {
        long header = Words.get(node);
        if (Bag.isRetired(header)
                || (Shadow.ENABLED && core.region.shadow().state(node + Shape.HEADER) != Shadow.LIVE)) {
            throw new MemoryViolation("The node at 0x" + Long.toHexString(node) + " was retired twice");
        }
        long bytes = core.allocator.sizeOf(node);
        young.add(node, noteFor(header));
        retiredBytes += bytes;
        youngBytes += bytes;
        youngNodes++;
        // One for one keeps the allocator's cache level. A second node goes only if the next seal would find some left.
        for (int frees = ready.size() > core.batchNodes - youngNodes + 1 ? 2 : 1;
                frees > 0 && !ready.isEmpty();
                frees--) {
            dispose(ready.poll());
        }
        if (holdsBatches(1)) {
            exitWork = true;
            if (bytes >= core.batchBytes) {
                collectSoon();
            } else if (holdsBatches(2)) {
                sealBatch();
            }
        }
    }

    /** An operation that can do without the node does not reclaim, so the next ones would find no room either. */
    @Override
    final void onExhausted() {
        if (retryDelay == 0 && hasGarbage()) {
            collectSoon();
        }
    }

    private void collectSoon() {
        exitWork = true;
        retryDelay = FIRST_RETRY_DELAY;
        retryCountdown = 0;
    }

    @Override
    final void beforeLeaving() {
        boolean spare = hasSignal(SPARE);
        if (retryDelay != 0 && --retryCountdown < 0) {
            pause();
            collectLargeNode();
        } else if (holdsBatches(1)) {
            pause();
            sealBatch();
            if (Adoption.lookAround(this) && !young.isEmpty()) {
                collect();
            }
        } else if (!isResidence()) {
            rest();
        }
        exitWork = spare || retryDelay != 0;
    }

    /** No more retirements may come to push a large node through, so later operations keep trying. */
    private void collectLargeNode() {
        collect();
        if (retiredBytes - reclaimedBytes < core.batchBytes) {
            retryDelay = 0;
            return;
        }
        for (Guard other : core.roster.all()) {
            other.signal(TIDY);
        }
        retryCountdown = retryDelay;
        retryDelay = Math.min(2 * retryDelay, LAST_RETRY_DELAY);
    }

    @Override
    final void inherit(Guard record) {
        DeferredGuard other = (DeferredGuard) record;
        other.disposeReady();
        takeGarbageOf(other);
        long bytes = other.retiredBytes - other.reclaimedBytes;
        other.retiredBytes -= bytes;
        retiredBytes += bytes;
        other.youngNodes = 0;
        other.youngBytes = 0;
        if (other.retryDelay != 0 && bytes != 0) {
            collectSoon();
        }
    }

    private boolean holdsBatches(int batches) {
        return youngNodes >= (long) batches * core.batchNodes || youngBytes >= batches * core.batchBytes;
    }

    final void sealBatch() {
        core.sampleGarbage();
        youngNodes = 0;
        youngBytes = 0;
        seal();
    }

    final void disposeReady() {
        while (!ready.isEmpty()) {
            dispose(ready.poll());
        }
    }

    @Override
    final boolean hasGarbage() {
        return !young.isEmpty() || !ready.isEmpty() || keepsSealed(); // the counts would include a leaked node
    }

    @Override
    final void collect() {
        disposeReady();
        // Epochs need two advances; the other schemes usually finish in one round.
        for (int round = 0; round < 2 && hasGarbage(); round++) {
            sealBatch();
            disposeReady();
        }
    }
}
