package io.unheap.bench.replay;

import io.unheap.os.Affinity;
import java.util.BitSet;

/**
 * Gives the feed and the book half of the allowed CPUs each. Left alone, the scheduler sometimes keeps both on one core
 * for longer than a pass lasts. With one CPU, or where threads cannot be confined, it does nothing.
 */
final class CoreSplit {
    private final BitSet all = Affinity.allowed();

    /** Confines the calling thread to the lower half. */
    void takeFeedsHalf() {
        confine(0, all.cardinality() / 2);
    }

    /** Confines the calling thread to the upper half. */
    void takeBooksHalf() {
        confine(all.cardinality() / 2, all.cardinality());
    }

    /** Lets the calling thread use all the CPUs again. */
    void release() {
        confine(0, all.cardinality());
    }

    private void confine(int from, int to) {
        if (all.cardinality() > 1) {
            BitSet some = new BitSet();
            all.stream().limit(to).skip(from).forEach(some::set);
            Affinity.confine(some);
        }
    }
}
