package io.unheap.reclaim;

import io.unheap.memory.MemoryBudgetException;
import io.unheap.memory.Pointers;
import io.unheap.memory.Words;
import io.unheap.memory.alloc.SizeClasses;
import io.unheap.memory.check.Probes;
import io.unheap.memory.check.Shadow;

/** The allocating verbs of a {@link Guard}. */
abstract class NodeSource extends Participant {
    /** Where a new node may come from, and how it starts. */
    enum Source {
        ORDINARY,
        ZEROED,
        RESERVE
    }

    final long base;

    NodeSource(Core core) {
        super(core);
        this.base = core.region.base();
    }

    /**
     * Returns a new node, held in {@code slot}. Its links are null and its other fields arbitrary; under type-stable
     * schemes they are what the shape's last node left there, so a version word survives reuse.
     *
     * @throws MemoryBudgetException if there is no room; leave the operation, and see {@link Gate#recover}
     */
    public long allocate(int slot, Shape shape) {
        return orRefuse(tryAllocate(slot, shape, shape.bytes));
    }

    /** As {@link #allocate(int, Shape)}, for a node of {@code bytes} in all, at least the shape's size. */
    public long allocate(int slot, Shape shape, long bytes) {
        return orRefuse(tryAllocate(slot, shape, bytes));
    }

    /** As {@link #allocate(int, Shape, long)}, but returns {@link Pointers#NULL} if there is no room. */
    public long tryAllocate(int slot, Shape shape, long bytes) {
        return newNode(slot, shape, bytes, Source.ORDINARY);
    }

    /** As {@link #tryAllocate}, with every field zero. A large node is zeroed by the system as it is first touched. */
    public long tryAllocateZeroed(int slot, Shape shape, long bytes) {
        return newNode(slot, shape, bytes, Source.ZEROED);
    }

    /** As {@link #tryAllocate}, for a removal that needs a node: it may draw on a reserve that other writes cannot. */
    public long tryAllocateForRemoval(int slot, Shape shape, long bytes) {
        return newNode(slot, shape, bytes, Source.RESERVE);
    }

    /** Returns {@code node}, or throws what {@link #allocate} would if it is null. */
    public long orRefuse(long node) {
        if (node == Pointers.NULL) {
            throw core.noRoom;
        }
        return node;
    }

    /**
     * Returns zeroed memory with no header, outside reclamation: for a structure's roots, locks and fixed arrays. Under
     * counting a link in a block holds its node, so store null there before freeing the block.
     *
     * @throws MemoryBudgetException if there is no room
     */
    public long allocateBlock(long bytes) {
        checkAddress(base);
        if (bytes < 1) {
            throw new IllegalArgumentException("bytes must be at least 1, but is " + bytes);
        }
        long block = orRefuse(isRefused(bytes, Source.ZEROED) ? Pointers.NULL : cache.allocateZeroed(bytes));
        allocatedBytes += core.allocator.sizeOf(block);
        return block;
    }

    /** Frees a block that no other thread can reach. */
    public void freeBlock(long block) {
        checkAddress(block);
        discardedBytes += cache.free(block);
    }

    private long newNode(int slot, Shape shape, long bytes, Source source) {
        checkAddress(base);
        checkSlot(slot);
        if (bytes < shape.bytes) {
            throw new IllegalArgumentException("bytes must be at least " + shape.bytes + ", but is " + bytes);
        }
        long node = isRefused(bytes, source) ? Pointers.NULL : createNode(slot, shape, bytes, source);
        if (node == Pointers.NULL) {
            onExhausted();
        }
        return node;
    }

    /** Runs when there was no room for a node. */
    void onExhausted() {}

    private boolean isRefused(long bytes, Source source) {
        return bytes > regionBytes
                || (source != Source.RESERVE && core.allocator.isReserveLow())
                || Probes.allocationFails();
    }

    /** Makes a node straight from the allocator. Type-stable schemes override it. */
    long createNode(int slot, Shape shape, long bytes, Source source) {
        long node = fromAllocator(bytes, source);
        if (node != Pointers.NULL) {
            allocatedBytes += bytes <= SizeClasses.MAX_SMALL_BYTES
                    ? SizeClasses.bytes(SizeClasses.of(bytes))
                    : core.allocator.sizeOf(node);
            Words.set(node, newHeader());
            for (int index = 0; index < shape.links; index++) {
                Words.set(node + shape.offsetOf(index), 0);
            }
            holdNode(slot, node);
        }
        return node;
    }

    final long fromAllocator(long bytes, Source source) {
        long block = source == Source.ZEROED ? cache.allocateZeroed(bytes) : cache.allocate(bytes);
        return block == Pointers.NULL && source == Source.RESERVE ? cache.allocateFromReserve(bytes) : block;
    }

    /** Returns the header of a node being born. Its lowest bit is clear. */
    long newHeader() {
        return 0;
    }

    /** Puts a node that is safe already in a slot. */
    void holdNode(int slot, long node) {}

    final void checkAddress(long address) {
        if (Long.compareUnsigned(address - base, reachableBytes) >= 0) {
            throw misuse(address);
        }
    }

    final void checkSlot(int slot) {
        if (Shadow.ENABLED && (slot < 0 || slot >= slotsOf(presence))) {
            throw new IllegalArgumentException(
                    "slot must be below the " + slotsOf(presence) + " that the gate declared, but is " + slot);
        }
    }

    final RuntimeException misuse(long address) {
        return (presence & PROTECTING) == 0
                ? new IllegalStateException("This guard is closed or paused")
                : new IllegalArgumentException(
                        "Address 0x" + Long.toHexString(address) + " is not in the engine that this guard came from");
    }
}
