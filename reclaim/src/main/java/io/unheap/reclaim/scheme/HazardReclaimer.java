package io.unheap.reclaim.scheme;

import io.unheap.memory.Pointers;
import io.unheap.memory.Words;
import io.unheap.reclaim.presence.Participant;
import io.unheap.reclaim.presence.Presence;
import io.unheap.reclaim.scheme.FastPaths.Entry;
import io.unheap.reclaim.scheme.FastPaths.Links;
import io.unheap.reclaim.scheme.FastPaths.Reads;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;

/**
 * Hazard pointers, after Michael (2002, 2004). Sealing copies every published pointer into a sorted
 * array, and a sealed node is freed unless it is there.
 *
 * <p>Slots are not cleared when an operation ends. A scan skips records that are outside an operation, which has the
 * same effect at no cost; a stale slot in a busy record delays one node.
 */
public final class HazardReclaimer extends DeferredReclaimer {
    private static final VarHandle SLOT = MethodHandles.arrayElementVarHandle(long[].class);

    /** The pointers that this record publishes. The tail pads against false sharing. */
    private final long[] slots = new long[Presence.MAX_SLOTS + 8];

    private final boolean asymmetric;
    private final ScanFence scanFence;
    /** Sealed nodes that a scan found in a slot. */
    private final RetiredList kept;
    /** The nodes that the last scan found, sorted. */
    private long[] hazards = new long[Presence.MAX_SLOTS];

    private int hazardCount;

    private HazardReclaimer(Participant record, SchemeSetup setup) {
        super(record, setup);
        this.asymmetric = setup.asymmetric();
        this.scanFence = new ScanFence(roster, asymmetric);
        this.kept = new RetiredList(base);
    }

    public static InstalledScheme install(SchemeSetup setup) {
        return new InstalledScheme(record -> new HazardReclaimer(record, setup));
    }

    @Override
    public FastPaths fastPaths() {
        return new FastPaths(asymmetric ? Reads.HAZARD : Reads.VIRTUAL, Entry.NOTHING, Links.PLAIN);
    }

    @Override
    public boolean coversUnlinked() {
        return false;
    }

    @Override
    public long[] hazardSlots() {
        return slots;
    }

    @Override
    public long protect(int slot, long link) {
        long pointer = Words.getAcquire(link);
        while (true) {
            SLOT.setRelease(slots, slot, pointer);
            if (!asymmetric) {
                VarHandle.fullFence(); // pairs with ScanFence
            }
            long again = Words.getAcquire(link);
            if (Pointers.sameNode(again, pointer)) {
                return again;
            }
            pointer = again;
        }
    }

    @Override
    public void hold(int slot, long node) {
        SLOT.setRelease(slots, slot, Pointers.to(base, node));
    }

    @Override
    public boolean tryPin(int slot, long node) {
        if (node(slots[slot]) == node) {
            return true;
        }
        hold(slot, node);
        VarHandle.fullFence(); // pairs with ScanFence; with asymmetric fences, the guard's short cut runs instead
        return false;
    }

    @Override
    public void dropProtections() {
        for (int slot = Presence.slots(record.presence()) - 1; slot >= 0; slot--) {
            SLOT.setRelease(slots, slot, 0L);
        }
    }

    @Override
    void seal() {
        disposeReady(); // what is left belongs to the last scan
        scanFence.run();
        hazardCount = 0;
        for (Participant other : roster.all()) {
            long presence = other.observePresence();
            if (Presence.isProtecting(presence)) {
                scan((HazardReclaimer) Reclaimer.of(other), Presence.slots(presence));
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
    void takeGarbageOf(DeferredReclaimer other) {
        young.takeAll(other.young);
        young.takeAll(((HazardReclaimer) other).kept);
    }

    private void scan(HazardReclaimer other, int slotCount) {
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
