package io.unheap.reclaim.scheme;

import io.unheap.memory.Pointers;
import io.unheap.memory.Words;
import io.unheap.memory.alloc.Allocator;
import io.unheap.memory.alloc.SizeClasses;
import io.unheap.memory.alloc.ThreadCache;
import io.unheap.reclaim.presence.Holdings;
import io.unheap.reclaim.presence.Ledger;
import io.unheap.reclaim.presence.Participant;
import io.unheap.reclaim.support.Padded;

/**
 * A scheme's share of one record: how that record's nodes are born, protected and freed. The record's guard calls the
 * methods here, with arguments that it has checked. Sweeps and adoptions call those of {@link Holdings}.
 *
 * <p>The defaults suit a scheme under which an operation holds every node that it can reach.
 */
public abstract class Reclaimer extends Padded implements Holdings {
    private static final long[] NO_SLOTS = {};

    final Participant record;
    final ThreadCache cache;
    final Ledger ledger;
    final Allocator allocator;
    final long base;
    /** Whether {@link #beforeLeaving()} has anything to do. */
    boolean exitWork;

    protected Reclaimer(Participant record, SchemeSetup setup) {
        this.record = record;
        this.cache = record.cache();
        this.ledger = record.ledger();
        this.allocator = setup.allocator();
        this.base = setup.region().base();
    }

    /** Returns the reclaimer of another record of the same domain, which is of the same class as the caller. */
    static Reclaimer of(Participant record) {
        return (Reclaimer) record.holdings();
    }

    // What the guard asks once

    /** Returns the short cuts that the guard may take. */
    public abstract FastPaths fastPaths();

    /** Returns whether a link in a held node is safe to follow even after that node has been unlinked. */
    public abstract boolean coversUnlinked();

    /** Returns the slots for {@link FastPaths.Reads#HAZARD}. */
    public long[] hazardSlots() {
        return NO_SLOTS;
    }

    /** Returns the reservation for {@link FastPaths.Reads#ERA} and {@link FastPaths.Entry#ANNOUNCE}. */
    public Reservation reservation() {
        return Reservation.NONE;
    }

    // Protecting

    /** Reads a link, and holds its node in {@code slot} so that it is not reused. Returns the pointer. */
    public long protect(int slot, long link) {
        return Words.getAcquire(link);
    }

    /** Holds in {@code slot} a node that is safe already. */
    public void hold(int slot, long node) {}

    /** Returns true if {@code node} is covered already. Otherwise covers it, before any later read, and returns false. */
    public boolean tryPin(int slot, long node) {
        return true;
    }

    // Writing links, for FastPaths.Links.VIRTUAL

    /** Replaces {@code expected} in a link by {@code pointer}, and returns whether it was there. */
    public boolean swing(long link, long expected, long pointer) {
        return Words.compareAndSet(link, expected, pointer);
    }

    /** Writes a link that no other thread writes now. */
    public void store(long link, long pointer) {
        Words.setRelease(link, pointer);
    }

    /** Hears that a held node's address is about to be kept in a plain word. */
    public void addReference(long node) {}

    /** Undoes {@link #addReference}. */
    public void dropReference(long node) {}

    // A node's birth and death

    /** Returns a new node with null links, held in {@code slot}, or {@link Pointers#NULL} if there is no room. */
    public long create(int slot, NodeLayout layout, long bytes, NodeSupply supply) {
        long node = fromAllocator(bytes, supply);
        if (node != Pointers.NULL) {
            ledger.addAllocated(
                    bytes <= SizeClasses.MAX_SMALL_BYTES
                            ? SizeClasses.bytes(SizeClasses.of(bytes))
                            : allocator.sizeOf(node));
            Words.set(node, newHeader());
            for (int index = 0; index < layout.links(); index++) {
                Words.set(node + layout.offsetOf(index), 0);
            }
            hold(slot, node);
        }
        return node;
    }

    final long fromAllocator(long bytes, NodeSupply supply) {
        long block = supply == NodeSupply.ZEROED ? cache.allocateZeroed(bytes) : cache.allocate(bytes);
        return block == Pointers.NULL && supply == NodeSupply.RESERVE ? cache.allocateFromReserve(bytes) : block;
    }

    /** Returns the header of a node being born. Its lowest bit is clear. */
    long newHeader() {
        return 0;
    }

    /** Hears that there was no room for a node. */
    public void onExhausted() {}

    /** Takes a node that is no longer reachable, to free it when no thread can be using it. */
    public abstract void retire(long node);

    /** Frees a node that no other thread can have seen. */
    public void discard(long node) {
        ledger.addDiscarded(cache.free(node));
    }

    // Leaving, and scopes

    /** Returns whether the guard must call {@link #beforeLeaving()} at the end of this operation. */
    public final boolean hasExitWork() {
        return exitWork;
    }

    /** Does the work that was put off until the end of the operation. */
    public void beforeLeaving() {
        dropProtections();
    }

    /** Opens a scope on a resident record, and returns true, if the scheme has a use for scopes. */
    public boolean openScope() {
        return false;
    }

    /** Closes a scope that {@link #openScope()} opened, and returns whether it was the last. */
    public boolean closeScope() {
        return false;
    }

    /** Returns the node that a pointer names. */
    final long node(long pointer) {
        return Pointers.address(base, pointer);
    }
}
