package io.unheap.algorithm;

import io.unheap.reclaim.Scheme;
import java.util.List;

/** Something an algorithm may need of a scheme, with the schemes that cannot give it. */
public enum Need {
    /** It locks, writes or acts on a node in a way that no later validation can undo. */
    STABLE_NODES("and under tags a node can be reused at any moment", Scheme.TAGGED_FREELIST),
    /** It follows links out of unlinked nodes, and nothing can confirm that their targets are still linked. */
    CROSSES_UNLINKED_NODES(
            "and this scheme protects only nodes that are known to be still linked",
            Scheme.HAZARD_POINTERS,
            Scheme.TAGGED_FREELIST,
            Scheme.INTERVAL),
    /** Its removed nodes can point to each other. */
    COLLECTS_CYCLES("and counts never free a cycle", Scheme.REFERENCE_COUNTING),
    /** No thread can tell when a node has become unreachable. */
    COUNTED_LINKS(
            "so only a count of links can tell when a node is unreachable",
            Scheme.HAZARD_POINTERS,
            Scheme.EPOCH,
            Scheme.QSBR,
            Scheme.TAGGED_FREELIST,
            Scheme.INTERVAL);

    private final String consequence;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable
    private final List<Scheme> unmetBy;

    Need(String consequence, Scheme... unmetBy) {
        this.consequence = consequence;
        this.unmetBy = List.of(unmetBy);
    }

    String consequence() {
        return consequence;
    }

    List<Scheme> unmetBy() {
        return unmetBy;
    }
}
