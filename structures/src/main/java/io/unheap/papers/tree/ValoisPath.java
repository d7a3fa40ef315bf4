package io.unheap.papers.tree;

import static io.unheap.memory.Pointers.FLAG;
import static io.unheap.memory.Pointers.NULL;

import io.unheap.memory.Pointers;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Shape;

/**
 * A cursor in a {@link ValoisTree}: a link, the auxiliary node at the end of the chain behind it, and that node's cell.
 *
 * <pre>
 * auxiliary:  0 header   8 next (link to a cell, null for an empty subtree, or flagged to another auxiliary node)
 * </pre>
 *
 * An auxiliary node's link goes from null to a cell, from either to another auxiliary node, and never back. In that
 * last state the node is <em>spent</em>, and whoever passes cuts it out, as in the list.
 */
final class ValoisPath {
    static final Shape AUXILIARY = Shape.of(1, 16);
    static final long NEXT = Shape.link(0);
    /** A walk alternates between two pairs of slots, so the cell that has {@link #link} stays held. */
    static final int SLOTS = 4;

    long link;
    long aux;
    long cell;
    private int auxSlot;

    private ValoisPath() {}

    static ValoisPath of(Guard guard) {
        return guard.attachment(ValoisPath.class, ValoisPath::new);
    }

    /** Starts at a link, in the slots from {@code firstSlot}, a multiple of {@link #SLOTS}. */
    ValoisPath start(Guard guard, long from, int firstSlot) {
        auxSlot = firstSlot;
        follow(guard, from);
        return this;
    }

    /** Moves to the subtree whose link is at offset {@code side} in the cell. */
    void descend(Guard guard, long side) {
        auxSlot ^= 2;
        follow(guard, cell + side);
    }

    private void follow(Guard guard, long from) {
        link = from;
        aux = guard.node(guard.protect(auxSlot, from));
        update(guard);
    }

    /** Reads the auxiliary node again, and cuts out the spent ones. */
    void update(Guard guard) {
        long pointer = guard.protect(auxSlot + 1, aux + NEXT);
        while (Pointers.isFlagged(pointer)) {
            guard.swing(link, guard.swung(0, aux, 0), guard.node(pointer));
            aux = guard.node(pointer);
            guard.hold(auxSlot, aux);
            pointer = guard.protect(auxSlot + 1, aux + NEXT);
        }
        cell = guard.node(pointer);
    }

    /** Puts a new cell in the subtree here, if that is empty. */
    boolean tryInsert(Guard guard, long leaf) {
        return tryFill(guard, leaf, 0);
    }

    /** Sends searches on to another auxiliary node, if the subtree here is empty. */
    boolean tryShunt(Guard guard, long other) {
        return tryFill(guard, other, FLAG);
    }

    private boolean tryFill(Guard guard, long node, int marks) {
        return cell == NULL && guard.swing(aux + NEXT, guard.swung(0, NULL, 0), node, marks);
    }
}
