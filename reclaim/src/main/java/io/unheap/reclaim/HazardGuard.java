package io.unheap.reclaim;

import io.unheap.memory.Pointers;
import io.unheap.memory.Words;
import java.lang.invoke.VarHandle;
import java.util.Arrays;

/**
 * {@link Scheme#HAZARD_POINTERS}, after Michael (2002, 2004). Sealing copies every published pointer into a sorted
 * array, and a sealed node is freed unless it is there.
 *
 * <p>Slots are not cleared when an operation ends. A scan skips records that are outside an operation, which has the
 * same effect at no cost; a stale slot in a busy record delays one node.
 */
final class HazardGuard extends DeferredGuard {
    private final Bag kept;
    private long[] hazards = new long[MAX_SLOTS];
    private int hazardCount;

    HazardGuard(Core core) {
        super(core, core.asymmetric ? Reads.HAZARD : Reads.VIRTUAL, Entry.NOTHING);
        this.kept = new Bag(base);
    }

    @Override
    long protectSlowly(int slot, long link) {
        long pointer = Words.getAcquire(link);
        while (true) {
            SLOT.setRelease(slots, slot, pointer);
            if (!core.asymmetric) {
                VarHandle.fullFence(); // pairs with Core.reclaimerFence
            }
            long again = Words.getAcquire(link);
            if (Pointers.sameNode(again, pointer)) {
                return again;
            }
            pointer = again;
        }
    }

    @Override
    void holdNode(int slot, long node) {
        SLOT.setRelease(slots, slot, Pointers.to(base, node));
    }

    @Override
    void dropProtections() {
        for (int slot = slotsOf(presence) - 1; slot >= 0; slot--) {
            SLOT.setRelease(slots, slot, 0L);
        }
    }

    @Override
    void seal() {
        disposeReady(); // what is left belongs to the last scan
        core.reclaimerFence();
        hazardCount = 0;
        for (Guard other : core.roster.all()) {
            long presence = other.observePresence();
            if ((presence & PROTECTING) != 0) {
                scan(other, slotsOf(presence));
            }
        }
        Arrays.sort(hazards, 0, hazardCount);
        // Last, so that an Error cannot leave nodes to be judged by half a scan.
        ready.takeAll(young);
        ready.takeAll(kept);
    }

    @Override
    boolean keepsSealed() {
        return !kept.isEmpty();
    }

    @Override
    void takeGarbageOf(DeferredGuard other) {
        young.takeAll(other.young);
        young.takeAll(((HazardGuard) other).kept);
    }

    private void scan(Guard other, int slotCount) {
        if (hazardCount + slotCount > hazards.length) {
            hazards = Arrays.copyOf(hazards, 2 * hazards.length);
        }
        for (int slot = 0; slot < slotCount; slot++) {
            long node = node((long) SLOT.getVolatile(other.slots, slot));
            if (node != Pointers.NULL) {
                hazards[hazardCount++] = node;
            }
        }
    }

    @Override
    void dispose(long node) {
        if (Arrays.binarySearch(hazards, 0, hazardCount, node) >= 0) {
            kept.add(node, 0);
        } else {
            super.dispose(node);
        }
    }
}
