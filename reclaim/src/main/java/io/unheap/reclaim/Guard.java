package io.unheap.reclaim;

import io.unheap.memory.Pointers;
import io.unheap.memory.Words;
import io.unheap.reclaim.presence.Closings;
import io.unheap.reclaim.presence.Participant;
import io.unheap.reclaim.presence.Presence;
import io.unheap.reclaim.scheme.EraClock;
import io.unheap.reclaim.scheme.FastPaths;
import io.unheap.reclaim.scheme.FastPaths.Entry;
import io.unheap.reclaim.scheme.FastPaths.Links;
import io.unheap.reclaim.scheme.FastPaths.Reads;
import io.unheap.reclaim.scheme.Reclaimer;
import io.unheap.reclaim.scheme.Reservation;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One thread's access to shared nodes for the length of one operation. A structure written against these verbs runs
 * under every {@link Scheme}. Get a guard from {@link Gate#enter()}, use it on that thread only, and close it.
 *
 * <p>Three kinds of {@code long} pass through here. A <em>node</em> is an address, or {@link Pointers#NULL}. A
 * <em>link</em> is the address of a word that points to a node. A <em>pointer</em> is what a link holds: a node, two
 * marks and a tag. Links change only through {@link #swing}, {@link #mark} and {@link #store}.
 *
 * <p>The rules:
 *
 * <ol>
 *   <li>Touch a node only while a slot holds it, by {@link #protect}, {@link #hold} or {@link #allocate}.
 *   <li>A protection counts only if the node was still linked when it was taken. If the link's own node may have been
 *       unlinked without the link changing, {@link #confirm} a link that proves otherwise.
 *   <li>To run under tags, also confirm after reading a node and before acting on what was read, and write to a shared
 *       node only by swinging its links. Where that cannot be done, {@link #pin} the node.
 *   <li>The thread that unlinks a node {@link #retire}s it, once, while still holding it.
 * </ol>
 */
public class Guard extends NodeSource implements AutoCloseable {
    /** The most slots that a gate can declare. */
    public static final int MAX_SLOTS = Presence.MAX_SLOTS;
    /** The length of {@link #scratch()}. */
    public static final int SCRATCH_WORDS = 128;

    private static final VarHandle SLOT = MethodHandles.arrayElementVarHandle(long[].class);

    // The scheme's FastPaths. The hot verbs branch on these, and call the reclaimer only where no short cut applies.
    private final Reads reads;
    private final Entry entry;
    private final boolean tagged;
    private final boolean virtualLinks;
    private final boolean coversUnlinked;
    private final long[] hazardSlots;
    private final Reservation reservation;
    private final EraClock clock;

    final Closings closings;
    private final boolean asymmetric;
    private final long[] scratch = new long[SCRATCH_WORDS];
    private Object[] attachments = {};
    private long random;

    Guard(
            Participant record,
            Reclaimer reclaimer,
            DomainMemory memory,
            Closings closings,
            boolean asymmetric,
            long seed) {
        super(record, reclaimer, memory);
        FastPaths paths = reclaimer.fastPaths();
        this.reads = paths.reads();
        this.entry = paths.entry();
        this.tagged = paths.links() == Links.TAGGED;
        this.virtualLinks = paths.links() == Links.VIRTUAL;
        this.coversUnlinked = reclaimer.coversUnlinked();
        this.hazardSlots = reclaimer.hazardSlots();
        this.reservation = reclaimer.reservation();
        this.clock = reservation.clock();
        this.closings = closings;
        this.asymmetric = asymmetric;
        this.random = seed;
    }

    /** Returns the guard of a record that has been let in, and whose scheme has been told. */
    static Guard admitted(Participant record) {
        Guard guard = (Guard) record.guard();
        guard.grant();
        return guard;
    }

    /** As {@link #admitted}, or null for null. */
    static @Nullable Guard ifAdmitted(@Nullable Participant record) {
        return record == null ? null : admitted(record);
    }

    /** Reads a link and holds its node in {@code slot}, in place of what that held. Returns the pointer. */
    public final long protect(int slot, long link) {
        checkAccess(slot, link);
        long pointer = Words.getAcquire(link);
        if (reads == Reads.PLAIN || (reads == Reads.HAZARD ? publishHazard(slot, link, pointer) : isEraReserved())) {
            return pointer;
        }
        return reclaimer.protect(slot, link);
    }

    private boolean publishHazard(int slot, long link, long pointer) {
        SLOT.setRelease(hazardSlots, slot, pointer); // no fence: this pairs with the process barrier before a scan
        return Words.getAcquire(link) == pointer;
    }

    /** It is never so unless reads are {@link Reads#ERA}, since no other scheme extends its reservation. */
    private boolean isEraReserved() {
        return clock.now() == reservation.last();
    }

    /**
     * As {@link #protect}, and the node is not reused while held even under tags, which count pins for the purpose. It
     * is for nodes that are written or exposed in place. The node's shape must be {@link Shape#pinnable}, and the link
     * must lie in a block or in a pinned node.
     */
    public final long pin(int slot, long link) {
        checkAccess(slot, link);
        long pointer = Words.getAcquire(link);
        boolean held = reads == Reads.HAZARD
                ? publishHazard(slot, link, pointer)
                : reads == Reads.PLAIN ? !tagged : isEraReserved();
        return held ? pointer : reclaimer.protect(slot, link);
    }

    /**
     * Pins a node whose address has just been read from something other than a link. Returns true if the node was covered
     * when that read was made. Otherwise it is covered from now on, and the caller must read the address again and repeat.
     */
    public final boolean tryPin(int slot, long node) {
        checkAccess(slot, node);
        if (reads == Reads.HAZARD) {
            long pointer = Pointers.to(base, node);
            if (hazardSlots[slot] == pointer) {
                return true;
            }
            SLOT.setRelease(hazardSlots, slot, pointer);
            return false;
        }
        return coversAll() || (reads == Reads.ERA && isEraReserved()) || reclaimer.tryPin(slot, node);
    }

    /**
     * Holds in {@code slot} a node that is safe already. Hazard pointers are scanned upwards, so copy only from a lower
     * slot to a higher one; to walk a list, rotate the slots' roles instead.
     */
    public final void hold(int slot, long node) {
        checkSlot(slot);
        if (reads == Reads.HAZARD) {
            SLOT.setRelease(hazardSlots, slot, Pointers.to(base, node));
        } else if (reads != Reads.PLAIN && !isEraReserved()) {
            reclaimer.hold(slot, node);
        }
    }

    /**
     * Returns whether what was read through {@code link} can be trusted. Where the scheme {@link #coversUnlinked()},
     * that is always so and nothing is read; otherwise the link must still hold {@code pointer}.
     */
    public final boolean confirm(long link, long pointer) {
        return coversUnlinked || isUnchanged(link, pointer);
    }

    /** Returns whether a link still holds {@code pointer}, reading it after all earlier reads. */
    public final boolean isUnchanged(long link, long pointer) {
        VarHandle.acquireFence();
        return Words.getAcquire(link) == pointer;
    }

    /** Returns whether a link in a held node is safe to follow even after that node has been unlinked. */
    public final boolean coversUnlinked() {
        return coversUnlinked;
    }

    /** Returns whether the operation holds every node that it can reach, so that {@link #peek} serves as {@link #protect}. */
    public final boolean coversAll() {
        return reads == Reads.PLAIN && !tagged;
    }

    /** Returns whether even a held node may be reused, as under tags, so that all reads need {@link #confirm}ing. */
    public final boolean reusesHeldNodes() {
        return tagged;
    }

    /**
     * Returns whether the engine's addresses may be {@linkplain Words#touch touched} with no guard at all, even after it has
     * closed. Such a reader must validate what it read, and then check {@link Gate#isClosed()}. It is so with asymmetric
     * fences, under which a thread that stops entering cannot hold reclamation back either.
     */
    public final boolean allowsUnguardedReads() {
        return asymmetric;
    }

    /** Reads a link without protecting its node. */
    public final long peek(long link) {
        return Words.getAcquire(link);
    }

    /** Returns the address from which the engine's offsets count. */
    public final long base() {
        return base;
    }

    /** Returns the node that a pointer names, or {@link Pointers#NULL}. */
    public final long node(long pointer) {
        return Pointers.address(base, pointer);
    }

    /** Points a link at {@code node}, unmarked, if it holds {@code expected}: a pointer as it was read from there. */
    public final boolean swing(long link, long expected, long node) {
        return swing(link, expected, node, 0);
    }

    /** As {@link #swing(long, long, long)}, with marks. The caller holds {@code node}, or a fixed link to it. */
    public final boolean swing(long link, long expected, long node, int marks) {
        return replace(link, expected, swung(expected, node, marks));
    }

    /** Returns the pointer that a successful {@link #swing} with these arguments has left in its link. */
    public final long swung(long expected, long node, int marks) {
        long pointer = pointerTo(node, marks);
        return tagged ? Pointers.succeeding(expected, pointer) : pointer;
    }

    /** As {@link #swing(long, long, long, int)}, and bumps the tag under every scheme: for links that recur to null. */
    public final boolean swingTagged(long link, long expected, long node, int marks) {
        return replace(link, expected, Pointers.succeeding(expected, pointerTo(node, marks)));
    }

    /** As {@link #swing(long, long, long)}, with a tag of the caller's choice: for links that count in their own way. */
    public final boolean swingWithTag(long link, long expected, long node, long tag) {
        return replace(link, expected, Pointers.withTag(pointerTo(node, 0), tag));
    }

    /** Changes only the marks of a link, if it holds {@code expected}. The link's node need not be held. */
    public final boolean mark(long link, long expected, int marks) {
        checkAddress(link);
        long pointer = Pointers.withMarks(expected, marks);
        return Words.compareAndSet(link, expected, tagged ? Pointers.succeeding(expected, pointer) : pointer);
    }

    /** Points a link that no other thread writes now at {@code node}, with release ordering. */
    public final void store(long link, long node) {
        store(link, node, 0);
    }

    /** As {@link #store(long, long)}, with marks. */
    public final void store(long link, long node, int marks) {
        checkAddress(link);
        long pointer = pointerTo(node, marks);
        if (virtualLinks) {
            reclaimer.store(link, pointer);
        } else {
            Words.setRelease(link, tagged ? Pointers.succeeding(Words.get(link), pointer) : pointer);
        }
    }

    /**
     * Says that a held node's address is about to be kept in a plain word, which no scheme can see. Counting then treats
     * the word as a link to the node, until {@link #dropReference}; the other schemes need nothing.
     */
    public final void addReference(long node) {
        checkAddress(node);
        if (virtualLinks) {
            reclaimer.addReference(node);
        }
    }

    /** Undoes {@link #addReference}. Call it after {@link #retire} or {@link #discard}, and then leave the node alone. */
    public final void dropReference(long node) {
        checkAddress(node);
        if (virtualLinks) {
            reclaimer.dropReference(node);
        }
    }

    /** Hands over a node that is no longer reachable. The scheme frees it when no thread can be using it. */
    public final void retire(long node) {
        checkAddress(node);
        reclaimer.retire(node);
    }

    /** Frees a node that no other thread can have seen: one never linked, or any during a gate's teardown. */
    public final void discard(long node) {
        checkAddress(node);
        reclaimer.discard(node);
    }

    /** Lets go of every node, so that slow work holds back no garbage. Only {@link #resume} and close may follow. */
    public final void pause() {
        revoke();
        record.pause();
    }

    /** Starts to protect again after {@link #pause}. */
    public final void resume() {
        if (record.isIdle()) {
            throw misuse(base);
        }
        record.resume();
        begin();
    }

    /**
     * Returns a number, from 0 up, that no other open guard of this engine has. The numbers are small while few threads use
     * the engine, so a structure can keep a word for each of the first few, and write it with no atomic instruction.
     */
    public final int number() {
        return record.number();
    }

    /** Returns words for an operation's own use, such as a search's several results. Their contents are arbitrary. */
    public final long[] scratch() {
        return scratch;
    }

    /** Returns this guard's one instance of a class, made on first use: working state that costs no allocation. */
    public final <T> T attachment(Class<T> type, Supplier<T> factory) {
        for (Object attachment : attachments) {
            if (attachment.getClass() == type) {
                return type.cast(attachment);
            }
        }
        T created = factory.get();
        attachments = Arrays.copyOf(attachments, attachments.length + 1);
        attachments[attachments.length - 1] = created;
        return created;
    }

    /** Returns the next of this guard's pseudo-random numbers, which follow from the domain's seed. */
    public final long nextRandom() {
        random += SplitMix.GAMMA;
        return SplitMix.mix(random);
    }

    /** Ends the operation, and lets go of every node. */
    @Override
    public final void close() {
        Participant record = this.record; // or the compiler loads it again after each ordered access
        if (record.isIdle()) {
            return;
        }
        revoke();
        if (reclaimer.hasExitWork()) {
            workBeforeLeaving();
        }
        record.publish(Presence.IDLE);
        if (record.isSignalled()) {
            closings.afterLeaving(record);
        }
    }

    private void workBeforeLeaving() {
        try {
            reclaimer.beforeLeaving();
        } catch (RuntimeException | Error failure) {
            record.publish(Presence.IDLE);
            closings.afterLeaving(record);
            throw failure;
        }
    }

    /** Lets the verbs be used, and tells the scheme that the record has started to protect. */
    final void begin() {
        grant();
        if (entry == Entry.NOTHING) {
            return;
        }
        if (entry == Entry.ANNOUNCE) {
            reservation.announce();
        } else {
            reclaimer.onEntry();
        }
    }

    private long pointerTo(long node, int marks) {
        return Pointers.withMarks(Pointers.to(base, node), marks);
    }

    private boolean replace(long link, long expected, long pointer) {
        checkAddress(link);
        return virtualLinks ? reclaimer.swing(link, expected, pointer) : Words.compareAndSet(link, expected, pointer);
    }

    private void checkAccess(int slot, long link) {
        checkAddress(link);
        checkSlot(slot);
    }
}
