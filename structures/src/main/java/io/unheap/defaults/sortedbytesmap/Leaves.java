package io.unheap.defaults.sortedbytesmap;

import static io.unheap.parts.SlotGroup.SLOTS;

import io.unheap.memory.Words;
import io.unheap.parts.Offsets;
import io.unheap.parts.SlotGroup;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Shape;

/**
 * The leaf of a {@link RecordTree}: references to entries, in key order with gaps, which are written in place through a
 * {@link SlotGroup}.
 *
 * <pre>
 * leaf:  0 header   8 slot group   32 twenty-nine fingerprints, a byte each   64 twenty-nine references   296 random id
 *        304 template
 * </pre>
 *
 * A fingerprint is a byte of the key's hash. A search for one key needs only those, whatever the keys look like. A search for
 * a place in the order uses the heads in the references.
 */
final class Leaves {
    static final int BYTES = 448;
    static final Shape LEAF = Shape.pinnable(0, BYTES);
    /** Says that no one place in a leaf expects the next keys. */
    static final int ANYWHERE = -1;

    private static final long GROUP = 8;
    private static final long FINGERPRINTS = 32;
    private static final long REFERENCES = 64;
    private static final long ID = 296;
    private static final long TEMPLATE = 304;
    private static final int ALL_SLOTS = (1 << SLOTS) - 1;
    private static final long EACH_BYTE = 0x0101010101010101L;
    private static final long LOW_SEVEN = 0x7F * EACH_BYTE;
    /** Multiplying by this moves the lowest bit of each byte to the top byte. */
    private static final long BYTES_TO_BITS = 0x0102040810204080L;

    private Leaves() {}

    static long group(long leaf) {
        return leaf + GROUP;
    }

    static long state(long leaf) {
        return SlotGroup.state(Offsets.bounded(leaf) + GROUP);
    }

    static int size(long state) {
        return Integer.bitCount(SlotGroup.live(state));
    }

    static long id(long leaf) {
        return Words.get(leaf + ID);
    }

    static long template(long leaf) {
        return leaf + TEMPLATE;
    }

    static long reference(long leaf, long state, int slot) {
        return SlotGroup.value(leaf + GROUP, leaf + REFERENCES, state, slot);
    }

    /** Lists the nodes in some live slots from {@code start} on, in no order, and returns the index after them. */
    static int listNodes(Guard guard, long leaf, long state, int chosen, long[] into, int start) {
        int latest = SlotGroup.latest(state);
        int index = start;
        if ((chosen & (1 << latest)) != 0) {
            into[index++] = guard.node(reference(leaf, state, latest));
        }
        long references = Offsets.bounded(leaf) + REFERENCES;
        for (int slots = chosen & ~(1 << latest); slots != 0; slots &= slots - 1) {
            into[index++] =
                    guard.node(Words.get(references + (Integer.numberOfTrailingZeros(slots) & 31L) * Long.BYTES));
        }
        return index;
    }

    /** Starts to fetch a leaf, with or without its template. The result must be used; see {@link Words#touch}. */
    static long touch(long leaf, boolean whole) {
        long touched = 0;
        for (int line = 0; line < ID; line += 64) {
            touched ^= Words.touch(Offsets.bounded(leaf) + line);
        }
        return whole ? touched ^ Words.touch(leaf + BYTES - 128) ^ Words.touch(leaf + BYTES - 64) : touched;
    }

    static int fingerprintOf(long hash) {
        return (int) (hash >>> (Long.SIZE - Byte.SIZE));
    }

    /** Returns a bit for each slot, live or not, that has a fingerprint. */
    static int slotsWith(long leaf, int fingerprint) {
        int slots = 0;
        for (int first = 0; first < SLOTS; first += Long.BYTES) {
            long different = Words.get(leaf + FINGERPRINTS + first) ^ (fingerprint * EACH_BYTE);
            long zeroBytes = ~(((different & LOW_SEVEN) + LOW_SEVEN) | different | LOW_SEVEN) >>> 7;
            slots |= (int) ((zeroBytes * BYTES_TO_BITS) >>> (Long.SIZE - Byte.SIZE)) << first;
        }
        return slots;
    }

    private static int fingerprint(long leaf, int slot) {
        return (int) (Words.get(leaf + FINGERPRINTS + (slot & -Long.BYTES)) >>> (slot * Byte.SIZE)) & 0xFF;
    }

    /** Only the claimant writes, and it leaves the other slots' bytes as they were. */
    private static void setFingerprint(long leaf, int slot, long fingerprint) {
        long word = leaf + FINGERPRINTS + (slot & -Long.BYTES);
        Words.set(word, (Words.get(word) & ~(0xFFL << (slot * Byte.SIZE))) | (fingerprint << (slot * Byte.SIZE)));
    }

    /** Returns the first of some slots, in one direction or the other. */
    static int next(int slots, boolean downwards) {
        return downwards ? highest(slots) : Integer.numberOfTrailingZeros(slots);
    }

    private static int highest(int slots) {
        return Integer.SIZE - 1 - Integer.numberOfLeadingZeros(slots);
    }

    static boolean trySet(long leaf, long state, int slot, long reference) {
        return SlotGroup.trySet(leaf + GROUP, leaf + REFERENCES, state, slot, reference);
    }

    /**
     * Tries to add an entry after the {@code lesser} live slots. If no slot is free there, the entries up to the nearest gap
     * move over, one atomic step each. It fails too if the leaf is full.
     */
    static boolean tryInsert(long leaf, long before, int lesser, long reference, int fingerprint) {
        int gaps = ~SlotGroup.live(before) & ALL_SLOTS;
        if (gaps == 0 || !SlotGroup.tryClaim(leaf + GROUP, before)) {
            return false;
        }
        int previous = highest(lesser);
        int next = Math.min(SLOTS, Integer.numberOfTrailingZeros(SlotGroup.live(before) & ~lesser));
        int above = Integer.numberOfTrailingZeros(gaps & (-1 << (previous + 1)));
        int below = highest(gaps & ((1 << next) - 1));
        // Given the choice, a key goes next to the one written last, which leaves the gap for the rest of a run.
        boolean up = above < next
                ? SlotGroup.latest(before) != next
                : below < 0 || (above < SLOTS && above - next <= previous - below);
        int slot = up ? previous + 1 : next - 1;
        int step = up ? -1 : 1;
        long state = before;
        for (int gap = up ? above : below; gap != slot; gap += step) {
            setFingerprint(leaf, gap, fingerprint(leaf, gap + step));
            state = SlotGroup.tryMove(leaf + GROUP, leaf + REFERENCES, state, gap + step, gap);
            if (state == 0) {
                return false;
            }
        }
        setFingerprint(leaf, slot, fingerprint);
        return SlotGroup.tryPublish(leaf + GROUP, leaf + REFERENCES, state, 1 << slot, slot, reference);
    }

    /** Returns {@code rank} if a key of that rank in a full leaf seems to continue a run, and otherwise {@link #ANYWHERE}. */
    static int placeOfRun(long state, int rank) {
        int latest = SlotGroup.latest(state);
        return rank == SLOTS || rank == latest || rank == latest + 1 ? rank : ANYWHERE;
    }

    /** Appends the entries of a frozen leaf. */
    static void copy(long leaf, long state, NodeRow into) {
        for (int slots = SlotGroup.live(state); slots != 0; slots &= slots - 1) {
            int slot = Integer.numberOfTrailingZeros(slots);
            into.add(reference(leaf, state, slot), fingerprint(leaf, slot));
        }
    }

    /** Fills a new leaf, all but its template. Its gaps go before the item at {@code gapsAt}, or else are spread out. */
    static void fill(Guard guard, long leaf, NodeRow row, int from, int to, int gapsAt) {
        int size = to - from;
        int live = 0;
        for (int index = 0; index < size; index++) {
            int slot = gapsAt < from || gapsAt > to
                    ? (2 * index + 1) * SLOTS / (2 * size)
                    : index + (from + index < gapsAt ? 0 : SLOTS - size);
            Words.set(leaf + REFERENCES + (long) slot * Long.BYTES, row.reference(from + index));
            setFingerprint(leaf, slot, row.partner(from + index));
            live |= 1 << slot;
        }
        Words.set(leaf + ID, guard.nextRandom());
        SlotGroup.initialise(leaf + GROUP, leaf + REFERENCES, live);
    }
}
