package io.unheap.defaults.sortedbytesmap;

import io.unheap.memory.Words;
import io.unheap.parts.WideNodes;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Shape;

/**
 * The inner node of a {@link RecordTree}.
 *
 * <pre>
 * branch:  0 header   8 thirty children (links)   248 intent   256 length and level   264 template
 *          408 twenty-nine separators (references)
 * </pre>
 *
 * Separator {@code i} is the least key that child {@code i + 1} may hold. Only the links and the intent ever change.
 */
final class Branches {
    static final int WIDTH = WideNodes.WIDTH;
    static final int BYTES = 640;
    static final Shape BRANCH = Shape.pinnable(WIDTH, BYTES);

    private static final long INTENT = 248;
    private static final long LENGTH_AND_LEVEL = 256;
    private static final long TEMPLATE = 264;
    private static final long SEPARATORS = TEMPLATE + Templates.BYTES;

    private Branches() {}

    static long child(long branch, int index) {
        return branch + Shape.link(index);
    }

    static int indexOf(long branch, long link) {
        return (int) (link - child(branch, 0)) / Long.BYTES;
    }

    /** Returns the number of children. */
    static int length(long branch) {
        return (int) Words.get(branch + LENGTH_AND_LEVEL);
    }

    /** Returns the height above the leaves, which are at level 0. */
    static int level(long branch) {
        return (int) (Words.get(branch + LENGTH_AND_LEVEL) >>> Integer.SIZE);
    }

    /** Starts to fetch all of a branch. The result must be used; see {@link Words#touch}. */
    static long touch(long branch) {
        long touched = 0;
        for (int line = 0; line < BYTES; line += 64) {
            touched ^= Words.touch(branch + line);
        }
        return touched;
    }

    static long template(long branch) {
        return branch + TEMPLATE;
    }

    static long separator(long branch, int index) {
        return WideNodes.key(branch + SEPARATORS, index);
    }

    /** Returns how many separators are below a word. */
    static int rank(long branch, long word) {
        return WideNodes.rank(branch + SEPARATORS, word);
    }

    /** Returns the {@link Repairs repair} that has been asked for, or 0. */
    static long intent(long branch) {
        return Words.getAcquire(branch + INTENT);
    }

    static boolean trySetIntent(long branch, long intent) {
        return Words.compareAndSet(branch + INTENT, 0, intent);
    }

    /** Fills a new branch, all but its template. */
    static void fill(Guard guard, long branch, int level, NodeRow row, int from, int to) {
        for (int index = from; index < to; index++) {
            guard.store(child(branch, index - from), row.partner(index));
        }
        for (int index = 1; index < WIDTH; index++) {
            long separator = from + index < to ? row.reference(from + index) : Long.MAX_VALUE;
            Words.set(branch + SEPARATORS + (index - 1L) * Long.BYTES, separator);
        }
        Words.set(branch + LENGTH_AND_LEVEL, ((long) level << Integer.SIZE) | (to - from));
        Words.set(branch + INTENT, 0);
    }
}
