package io.unheap.bench.cli;

import io.unheap.algorithm.RingKind;
import java.util.List;

/** The rings as the command line spells them: a ring's name is its shape. */
public final class RingNames {
    private RingNames() {}

    /** Returns {@code kind/shape}. */
    public static String qualified(RingKind ring) {
        return ring.kind() + "/" + ring.shape().id();
    }

    /** Returns the rings that {@code text} selects by kind, by shape or by both, which may be none. */
    public static List<RingKind> select(String text) {
        String wanted = text.strip().replace('_', '-');
        return RingKind.all().stream()
                .filter(ring -> wanted.equalsIgnoreCase(qualified(ring))
                        || wanted.equalsIgnoreCase(ring.kind())
                        || wanted.equalsIgnoreCase(ring.shape().id()))
                .toList();
    }
}
