package io.unheap.parts;

import static io.unheap.memory.Pointers.NULL;

import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Shape;

/**
 * The client's side of an intrusive structure: it keeps the cells that removals hand back, and passes them to the next
 * insertions. Such a cell is reused at once under every scheme, without being retired, so the structure must validate
 * its reads and defeat ABA by itself. Only cells that find no room here are retired.
 *
 * <p>The cells hang from a few cache lines of links, and a thread keeps to one line.
 */
public final class SpareCells {
    private static final int LINE = 64;
    private static final int LINES = 8;

    /** The zeroed bytes that the links take. */
    public static final int BYTES = LINES * LINE;

    private final long links;
    private final Shape shape;

    /** Keeps cells of one shape in the memory at {@code links}. */
    public SpareCells(long links, Shape shape) {
        this.links = links;
        this.shape = shape;
    }

    /** Returns a spare or new cell, held in {@code slot}, whose links name no node. */
    public long take(Guard guard, int slot) {
        long cell = takeFrom(guard, slot, ownLine(), LINE);
        if (cell == NULL) {
            cell = guard.tryAllocate(slot, shape, shape.bytes());
        }
        return cell != NULL ? cell : guard.orRefuse(takeFrom(guard, slot, links, BYTES));
    }

    private static long takeFrom(Guard guard, int slot, long first, int bytes) {
        for (long link = first; link < first + bytes; link += Long.BYTES) {
            long pointer = guard.protect(slot, link);
            if (guard.node(pointer) != NULL && guard.swing(link, pointer, NULL)) {
                return guard.node(pointer);
            }
        }
        return NULL;
    }

    /** Takes back a held cell whose links name no node. */
    public void give(Guard guard, long cell) {
        long line = ownLine();
        for (long link = line; link < line + LINE; link += Long.BYTES) {
            long pointer = guard.peek(link);
            if (guard.node(pointer) == NULL && guard.swing(link, pointer, cell)) {
                return;
            }
        }
        guard.retire(cell);
    }

    private long ownLine() {
        return links + (Thread.currentThread().threadId() & (LINES - 1)) * LINE;
    }

    /** Frees the cells during a teardown. */
    public void discardAll(Guard guard) {
        for (long link = links; link < links + BYTES; link += Long.BYTES) {
            Chains.discardAll(guard, link);
        }
    }
}
