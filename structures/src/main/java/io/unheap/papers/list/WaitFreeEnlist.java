package io.unheap.papers.list;

import static io.unheap.memory.Pointers.FLAG;
import static io.unheap.memory.Pointers.MARK;
import static io.unheap.memory.Pointers.NULL;
import static io.unheap.papers.list.UnorderedNodes.NEXT;
import static io.unheap.papers.list.UnorderedNodes.PREV;

import io.unheap.algorithm.Core;
import io.unheap.algorithm.Declaration;
import io.unheap.collections.Options;
import io.unheap.collections.Progress;
import io.unheap.memory.Pointers;
import io.unheap.memory.Words;
import io.unheap.parts.Chains;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Scheme;
import io.unheap.reclaim.Shape;
import java.util.Map;
import java.util.function.BiFunction;

/**
 * The wait-free {@code Enlist} of Zhang and others (2013, Figure 2), whose line numbers the comments give.
 *
 * <pre>
 * node:    0 header   8 next (link)   16 prev (link)   24 key   32 phase   40 distance to its record, or 0
 * record:  0 header   8 next record (link)   16 status (link to a node; flagged while that is pending)
 * root:    0 head (link)   8, 16 the first record   24 prev of the empty list (link)   32 phase counter
 * </pre>
 *
 * A node is attached to the {@code prev} of the head node, and then anyone can finish the job: clear its pending flag,
 * set its {@code next}, and move the head. The head never moves back, and its node is never unlinked, so whatever was
 * read while the head stood still belongs to nodes that are not retired.
 *
 * <p>Departures:
 *
 * <ul>
 *   <li>The status array, with an entry for each thread, is a chain of records that grows to the greatest number of
 *       simultaneous updates. One CAS claims a record and announces in it. With no room for a record, an operation goes
 *       unannounced, and is only lock-free.
 *   <li>A descriptor is one word, with its phase in the node, so there are none to allocate or reclaim.
 *   <li>Line 99 is a CAS. As a store, a late helper would bring back a retired successor. A new node points to itself
 *       until then, which no link does twice.
 *   <li>An update takes effect when the head moves, not at line 99, since a lookup cannot see it before.
 *   <li>The dummy is a marked null, and the first head node is a word of the root.
 * </ul>
 */
public final class WaitFreeEnlist {
    /** The size of a root, which starts zeroed. */
    public static final long ROOT_BYTES = 40;
    /** The least size of a node; it has two links. */
    public static final long NODE_BYTES = 48;

    public static final Shape NODE = Shape.of(2, NODE_BYTES);

    private static final long PHASE = 32;
    private static final long RECORD_DISTANCE = 40;

    private static final Shape RECORD = Shape.of(2, 32);
    private static final long NEXT_RECORD = Shape.link(0);
    private static final long STATUS = Shape.link(1);

    private static final long FIRST_PREV = 24;
    private static final long COUNTER = 32;

    private static final int HEAD_SLOT = 0;
    private static final int PRED_SLOT = 1;
    private static final int ANNOUNCED_SLOT = 2;

    private WaitFreeEnlist() {}

    /** Declares a structure built on this: it is wait-free wherever protecting the head does not have to retry. */
    public static <C extends Core> Declaration<C> declare(BiFunction<Guard, Options, C> factory) {
        return Declaration.of(Progress.WAIT_FREE, UnorderedNodes.SLOTS, factory)
                .weakensTo(
                        Progress.LOCK_FREE,
                        Scheme.REFERENCE_COUNTING,
                        Scheme.HAZARD_POINTERS,
                        Scheme.TAGGED_FREELIST,
                        Scheme.INTERVAL);
    }

    /** Puts a new node at the head in the given state. */
    public static void enlist(Guard guard, long root, long node, int state) {
        prepare(guard, node, state);
        slowPath(guard, root, node);
    }

    /** Readies a new node for either path. */
    static void prepare(Guard guard, long node, int state) {
        guard.store(node + NEXT, node, state);
        Words.set(node + RECORD_DISTANCE, 0);
    }

    /** Tries once to enlist a node without announcing it. After a failure the node is still private. */
    static boolean tryFastPath(Guard guard, long root, long node) {
        return tryAttach(guard, root, node, NULL, 0);
    }

    static void slowPath(Guard guard, long root, long node) {
        long phase = Words.getAndAdd(root + COUNTER, 1); // 69
        Words.set(node + PHASE, phase);
        long record = announce(guard, root, node); // 70
        helpAll(guard, root, phase); // 71, 72
        if (record == NULL) {
            Words.set(node + RECORD_DISTANCE, 0);
            while (!tryFastPath(guard, root, node)) {
                Thread.onSpinWait();
            }
        } else {
            helpFinish(guard, root); // 73
            guard.store(record + STATUS, NULL);
        }
    }

    /** Returns the record in which the node is now pending, or null if all are taken and there is no room for more. */
    private static long announce(Guard guard, long root, long node) {
        for (long record = root; record != NULL; record = nextOrNewRecord(guard, record)) {
            long status = guard.peek(record + STATUS);
            if (Pointers.isNull(status)) {
                Words.set(node + RECORD_DISTANCE, record - node);
                if (guard.swing(record + STATUS, status, node, FLAG)) {
                    return record;
                }
            }
        }
        return NULL;
    }

    private static long nextOrNewRecord(Guard guard, long record) {
        long pointer = guard.peek(record + NEXT_RECORD);
        if (Pointers.isNull(pointer)) {
            long added = guard.tryAllocate(ANNOUNCED_SLOT, RECORD, RECORD.bytes());
            if (added != NULL && !guard.swing(record + NEXT_RECORD, pointer, added)) {
                guard.discard(added);
            }
        }
        return nextRecord(guard, record);
    }

    /** Records last as long as the root, so they need no protection. */
    private static long nextRecord(Guard guard, long record) {
        return guard.node(guard.peek(record + NEXT_RECORD));
    }

    /** Sees every pending node up to a phase attached. */
    static void helpAll(Guard guard, long root, long phase) {
        for (long record = root; record != NULL; record = nextRecord(guard, record)) {
            long status = guard.protect(ANNOUNCED_SLOT, record + STATUS);
            long node = guard.node(status);
            // Under tags the phase may be another node's, but then this one needs no more help.
            boolean pending = Pointers.isFlagged(status) && Words.get(node + PHASE) <= phase;
            while (pending) { // 78
                pending = !tryAttach(guard, root, node, record, status) && guard.isUnchanged(record + STATUS, status);
            }
        }
    }

    /** One round of {@code HelpEnlist}, for a node that is pending in {@code record}, or private if that is null. */
    private static boolean tryAttach(Guard guard, long root, long node, long record, long status) {
        long headPointer = guard.protect(HEAD_SLOT, root); // 79
        long prevLink = prevLink(root, guard.node(headPointer));
        long predPointer = guard.peek(prevLink); // 80
        if (!guard.isUnchanged(root, headPointer)) { // 81
            return false;
        }
        // The flag is cleared before the head moves, so this order of reads cannot attach a node twice.
        boolean attached = Pointers.isNull(predPointer) // 82
                && (record == NULL || guard.isUnchanged(record + STATUS, status)) // 83
                && guard.swing(prevLink, predPointer, node); // 85
        helpFinish(guard, root); // 86, 89
        return attached;
    }

    private static void helpFinish(Guard guard, long root) {
        long headPointer = guard.protect(HEAD_SLOT, root); // 91
        long curr = guard.node(headPointer);
        long prevLink = prevLink(root, curr);
        long predPointer = guard.protect(PRED_SLOT, prevLink); // 92
        long pred = guard.node(predPointer);
        if (pred == NULL || !guard.confirm(root, headPointer)) { // 93
            return;
        }
        long distance = Words.get(pred + RECORD_DISTANCE); // 94
        long nextPointer = guard.peek(pred + NEXT);
        if (!guard.confirm(root, headPointer)) {
            return;
        }
        long statusLink = pred + distance + STATUS;
        long status = distance == 0 ? 0 : guard.peek(statusLink); // 95
        if (!guard.isUnchanged(root, headPointer)) { // 96
            return;
        }
        if (Pointers.isFlagged(status)) {
            guard.mark(statusLink, status, 0); // 98
        }
        if (guard.node(nextPointer) == pred) {
            UnorderedNodes.redirect(guard, pred + NEXT, nextPointer, curr); // 99
        }
        if (guard.swing(root, headPointer, pred)) { // 100: linearization point
            guard.swing(prevLink, predPointer, NULL, MARK); // 101; under counting it breaks a cycle
        }
    }

    private static long prevLink(long root, long curr) {
        return curr == NULL ? root + FIRST_PREV : curr + PREV;
    }

    /**
     * Returns, over {@code count} adjacent roots, how many updates have taken the slow path and how many are waiting for
     * help now.
     */
    public static Map<String, Long> counters(Guard guard, long firstRoot, long count) {
        long slowPaths = 0;
        long pending = 0;
        for (long root = firstRoot; root < firstRoot + count * ROOT_BYTES; root += ROOT_BYTES) {
            slowPaths += Words.getAcquire(root + COUNTER);
            for (long record = root; record != NULL; record = nextRecord(guard, record)) {
                pending += Pointers.isFlagged(guard.peek(record + STATUS)) ? 1 : 0;
            }
        }
        return Map.of("slowPaths", slowPaths, "pending", pending);
    }

    /** Discards a root's nodes and records. */
    public static void discardAll(Guard guard, long root) {
        Chains.discardAll(guard, root);
        Chains.discardAll(guard, root + NEXT_RECORD);
    }
}
